{{- /* `helm upgrade --reuse-values` brings no values that the installed chart lacked. */}}
{{- $metrics := .Values.metrics | default dict }}
{{- $labels := include "kindling.labels" . | fromYaml }}

{{- if dig "podMonitors" "enabled" false $metrics }}
{{- $monitors := $metrics.podMonitors }}
{{- $monitorLabels := merge dict $labels ($monitors.labels | default dict) }}
---
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: {{ include "kindling.operator" . }}
  namespace: {{ quote .Release.Namespace }}
  labels: {{- toYaml $monitorLabels | nindent 4 }}
spec:
  selector:
    matchLabels: {{- include "kindling.selector" (list . "operator") | nindent 6 }}
  podMetricsEndpoints:
    - port: http
      interval: {{ $monitors.interval | default "15s" }}
      # Its namespace label is that of the applications, and not its own.
      honorLabels: true
---
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: {{ .Release.Name }}-jobs
  namespace: {{ quote .Release.Namespace }}
  labels: {{- toYaml $monitorLabels | nindent 4 }}
spec:
  namespaceSelector:
    {{- if .Values.watchAllNamespaces }}
    any: true
    {{- else }}
    matchNames: {{ toJson .Values.jobNamespaces }}
    {{- end }}
  selector:
    matchExpressions: [{ key: kindling.dev/role, operator: Exists }]
  podTargetLabels: [kindling.dev/app-name]
  podMetricsEndpoints:
    - port: metrics
      interval: {{ $monitors.interval | default "15s" }}
{{- end }}

{{- if dig "alerts" "enabled" false $metrics }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ .Release.Name }}
  namespace: {{ quote .Release.Namespace }}
  labels: {{- merge dict $labels ($metrics.alerts.labels | default dict) | toYaml | nindent 4 }}
spec: {{- .Files.Get "alerts.yaml" | nindent 2 }}
{{- end }}

{{- if dig "dashboards" "enabled" false $metrics }}
{{- range $path, $_ := .Files.Glob "dashboards/*.json" }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ $.Release.Name }}-dashboard-{{ base $path | trimSuffix ".json" }}
  namespace: {{ quote $.Release.Namespace }}
  labels: {{- merge dict $labels ($metrics.dashboards.labels | default dict) | toYaml | nindent 4 }}
  annotations: {{- toYaml ($metrics.dashboards.annotations | default dict) | nindent 4 }}
data:
  kindling-{{ base $path }}: {{ $.Files.Get $path | quote }}
{{- end }}
{{- end }}
