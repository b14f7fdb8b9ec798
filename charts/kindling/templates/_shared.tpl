{{- define "kindling.operator" -}}
{{ .Release.Name }}-operator
{{- end }}

{{- define "kindling.jobAccount" -}}
{{ .Values.jobs.serviceAccount.name | default (printf "%s-job" .Release.Name) }}
{{- end }}

{{- define "kindling.store" -}}
{{ .Release.Name }}-s3
{{- end }}

{{- define "kindling.image" -}}
{{ .Values.image.repository }}:{{ .Values.image.tag }}
{{- end }}

{{- define "kindling.labels" -}}
app.kubernetes.io/name: kindling
app.kubernetes.io/instance: {{ .Release.Name | quote }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end }}

{{/* Takes a list of the root context and a component's name. */}}
{{- define "kindling.selector" -}}
app.kubernetes.io/name: kindling
app.kubernetes.io/instance: {{ (first .).Release.Name | quote }}
app.kubernetes.io/component: {{ last . }}
{{- end }}

{{/* The restricted Pod Security level. */}}
{{- define "kindling.restricted" -}}
runAsNonRoot: true
allowPrivilegeEscalation: false
readOnlyRootFilesystem: true
capabilities: { drop: [ALL] }
seccompProfile: { type: RuntimeDefault }
{{- end }}

{{/* The settings under each application's own, as JSON. */}}
{{- define "kindling.jobConf" -}}
{{- $conf := deepCopy (.Values.jobs.sparkConf | default dict) }}
{{- with dig "eventLog" "dir" "" .Values.AsMap }}
{{- $_ := set $conf "spark.eventLog.dir" . }}
{{- end }}
{{- toJson $conf }}
{{- end }}

{{/* The value of the operator's --defaults. */}}
{{- define "kindling.jobDefaults" -}}
{{- $envFrom := .Values.jobs.envFrom }}
{{- if .Values.devStore.enabled }}
{{- $store := dict "name" (include "kindling.store" .) "optional" true }}
{{- $envFrom = prepend $envFrom (dict "secretRef" $store) }}
{{- end }}
{{- dict
  "image" (include "kindling.image" .)
  "imagePullPolicy" .Values.image.pullPolicy
  "imagePullSecrets" .Values.image.pullSecrets
  "serviceAccount" (include "kindling.jobAccount" .)
  "envFrom" $envFrom
  "sparkConf" (include "kindling.jobConf" . | fromJson)
  "exposeMetrics" (dig "metrics" "jobs" false .Values.AsMap)
  | toJson }}
{{- end }}

{{/* What the operator may do where applications run. It can read no Secret. */}}
{{- define "kindling.operatorRules" -}}
- apiGroups: [kindling.dev]
  resources: [sparkapplications]
  verbs: [list, watch, create, delete]
- apiGroups: [kindling.dev]
  resources: [scheduledsparkapplications]
  verbs: [list, watch]
- apiGroups: [kindling.dev]
  resources: [sparkapplications/status, scheduledsparkapplications/status, sparkapplications/finalizers]
  verbs: [update]
- apiGroups: ['']
  resources: [pods]
  verbs: [get, list, watch, create, delete, deletecollection]
- apiGroups: ['']
  resources: [secrets]
  verbs: [create, delete]
- apiGroups: ['']
  resources: [services]
  verbs: [get, create, delete]
- apiGroups: ['']
  resources: [events]
  verbs: [list, create]
{{- end }}

{{/* A Role or ClusterRole and its binding. Takes root, name, rules, account, accountNamespace and, for a Role, namespace. */}}
{{- define "kindling.grant" -}}
{{- $kind := ternary "Role" "ClusterRole" (hasKey . "namespace") }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ $kind }}
metadata:
  name: {{ .name }}
  {{- with .namespace }}
  namespace: {{ quote . }}
  {{- end }}
  labels: {{- include "kindling.labels" .root | nindent 4 }}
rules: {{- .rules | nindent 2 }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ $kind }}Binding
metadata:
  name: {{ .name }}
  {{- with .namespace }}
  namespace: {{ quote . }}
  {{- end }}
  labels: {{- include "kindling.labels" .root | nindent 4 }}
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: {{ $kind }}, name: {{ .name }} }
subjects:
  - { kind: ServiceAccount, name: {{ quote .account }}, namespace: {{ quote .accountNamespace }} }
{{- end }}
