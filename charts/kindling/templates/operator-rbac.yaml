{{- $name := include "kindling.operator" . }}
{{- $grant := dict "root" . "account" $name "accountNamespace" .Release.Namespace }}
{{- $rules := include "kindling.operatorRules" . -}}
apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ $name }}
  namespace: {{ quote .Release.Namespace }}
  labels: {{- include "kindling.labels" . | nindent 4 }}

{{- $lease := list
  (dict "apiGroups" (list "coordination.k8s.io") "resources" (list "leases") "verbs" (list "create"))
  (dict "apiGroups" (list "coordination.k8s.io") "resources" (list "leases") "verbs" (list "get" "update") "resourceNames" (list $name))
}}
{{- include "kindling.grant" (merge (dict "name" (printf "%s-lease" $name) "namespace" .Release.Namespace "rules" (toYaml $lease)) $grant) }}

{{- if .Values.watchAllNamespaces }}
{{- include "kindling.grant" (merge (dict "name" (printf "%s-%s" $name .Release.Namespace) "rules" $rules) $grant) }}
{{- else if not .Values.jobNamespaces }}
{{- fail "The operator would have nothing to watch. Name a namespace in jobNamespaces, or set watchAllNamespaces." }}
{{- else }}
{{- range .Values.jobNamespaces }}
{{- include "kindling.grant" (merge (dict "name" $name "namespace" . "rules" $rules) $grant) }}
{{- end }}
{{- end }}
