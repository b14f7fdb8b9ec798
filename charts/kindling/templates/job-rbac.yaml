{{- /* A driver makes and watches its executors, and reports on its own pod. Executors need nothing. */}}
{{- $rules := "- { apiGroups: [''], resources: [pods], verbs: [get, list, watch, create, patch, delete] }" }}
{{- $account := include "kindling.jobAccount" . }}
{{- range .Values.jobNamespaces }}
{{- if $.Values.jobs.serviceAccount.create }}
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ quote $account }}
  namespace: {{ quote . }}
  labels: {{- include "kindling.labels" $ | nindent 4 }}
  annotations: {{- toYaml $.Values.jobs.serviceAccount.annotations | nindent 4 }}
{{- end }}
{{- include "kindling.grant" (dict "root" $ "name" (printf "%s-job" $.Release.Name) "namespace" . "rules" $rules "account" $account "accountNamespace" .) }}
{{- end }}
