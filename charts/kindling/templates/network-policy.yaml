{{- if .Values.networkPolicy.enabled }}
{{- $extraPeers := .Values.networkPolicy.extraPeers }}
{{- range .Values.jobNamespaces }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ $.Release.Name }}-jobs
  namespace: {{ quote . }}
  labels: {{- include "kindling.labels" $ | nindent 4 }}
spec:
  podSelector:
    matchExpressions: [{ key: kindling.dev/role, operator: Exists }]
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchExpressions: [{ key: kindling.dev/role, operator: Exists }]
        {{- with $extraPeers }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
{{- end }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ include "kindling.operator" . }}
  namespace: {{ quote .Release.Namespace }}
  labels: {{- include "kindling.labels" . | nindent 4 }}
spec:
  podSelector:
    matchLabels: {{- include "kindling.selector" (list . "operator") | nindent 6 }}
  policyTypes: [Ingress]
  {{- with $extraPeers }}
  ingress:
    - from: {{- toYaml . | nindent 8 }}
  {{- end }}
{{- end }}
