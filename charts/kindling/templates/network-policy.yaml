{{- if .Values.networkPolicy.enabled }}
{{- $extraPeers := .Values.networkPolicy.extraPeers }}
{{- $metricsPeers := .Values.networkPolicy.metricsPeers }}
{{- $uiPeers := .Values.networkPolicy.uiPeers }}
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
    {{- with $metricsPeers }}
    - from: {{- toYaml . | nindent 8 }}
      ports: [{ port: metrics }]
    {{- end }}
    {{- with $uiPeers }}
    - from: {{- toYaml . | nindent 8 }}
      ports: [{ port: spark-ui }]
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
  {{- with concat ($extraPeers | default list) ($metricsPeers | default list) }}
  ingress:
    - from: {{- toYaml . | nindent 8 }}
  {{- end }}
{{- end }}
