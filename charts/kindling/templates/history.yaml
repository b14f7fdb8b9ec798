{{- if dig "history" "enabled" false .Values.AsMap }}
{{- $name := printf "%s-history" .Release.Name }}
{{- $selector := include "kindling.selector" (list . "history") }}
{{- $history := .Values.history }}
{{- $jobConf := include "kindling.jobConf" . | fromJson }}
{{- $folder := get $jobConf "spark.eventLog.dir" | required "history.enabled needs eventLog.dir, the folder of the logs to show." }}
{{- /* It reaches the store as the applications do. */}}
{{- $conf := dict "spark.history.fs.logDirectory" $folder }}
{{- range $key, $value := $jobConf }}
{{- if hasPrefix "spark.hadoop.fs.s3a." $key }}
{{- $_ := set $conf $key $value }}
{{- end }}
{{- end }}
{{- $envFrom := $history.envFrom | default list }}
{{- if .Values.devStore.enabled }}
{{- $envFrom = prepend $envFrom (dict "secretRef" (dict "name" (include "kindling.store" .))) }}
{{- end -}}
apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ $name }}
  namespace: {{ quote .Release.Namespace }}
  labels: {{- include "kindling.labels" . | nindent 4 }}
  annotations: {{- toYaml $history.serviceAccountAnnotations | nindent 4 }}
---
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}
  namespace: {{ quote .Release.Namespace }}
  labels: {{- include "kindling.labels" . | nindent 4 }}
spec:
  selector: {{- $selector | nindent 4 }}
  ports:
    - { name: http, port: 18080, targetPort: http }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ $name }}
  namespace: {{ quote .Release.Namespace }}
  labels: {{- include "kindling.labels" . | nindent 4 }}
spec:
  selector:
    matchLabels: {{- $selector | nindent 6 }}
  template:
    metadata:
      labels: {{- merge (fromYaml $selector) ($history.podLabels | default dict) | toYaml | nindent 8 }}
      annotations: {{- toYaml $history.podAnnotations | nindent 8 }}
    spec:
      serviceAccountName: {{ $name }}
      automountServiceAccountToken: false
      enableServiceLinks: false
      {{- with .Values.image.pullSecrets }}
      imagePullSecrets:
        {{- range . }}
        - name: {{ quote . }}
        {{- end }}
      {{- end }}
      nodeSelector: {{- toYaml $history.nodeSelector | nindent 8 }}
      tolerations: {{- toYaml $history.tolerations | nindent 8 }}
      volumes: {{- toYaml $history.volumes | nindent 8 }}
      containers:
        - name: history
          image: {{ include "kindling.image" . | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          command: [kindling]
          args:
            - history
            # Not the pod's address alone, since kubectl port-forward comes in on loopback.
            - --host=0.0.0.0
            - --port=18080
            {{- range $key, $value := mergeOverwrite $conf ($history.sparkConf | default dict) }}
            - {{ printf "--conf=%s=%s" $key $value | quote }}
            {{- end }}
          envFrom: {{- toYaml $envFrom | nindent 12 }}
          ports:
            - { name: http, containerPort: 18080 }
          startupProbe:
            httpGet: { path: /api/v1/version, port: http }
            periodSeconds: 1
            failureThreshold: 120
          livenessProbe:
            httpGet: { path: /api/v1/version, port: http }
            timeoutSeconds: 10
          resources: {{- toYaml $history.resources | nindent 12 }}
          securityContext: {{- include "kindling.restricted" . | nindent 12 }}
          volumeMounts: {{- toYaml $history.volumeMounts | nindent 12 }}
{{- if .Values.networkPolicy.enabled }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ $name }}
  namespace: {{ quote .Release.Namespace }}
  labels: {{- include "kindling.labels" . | nindent 4 }}
spec:
  podSelector:
    matchLabels: {{- $selector | nindent 6 }}
  policyTypes: [Ingress]
  {{- with concat (.Values.networkPolicy.extraPeers | default list) (.Values.networkPolicy.uiPeers | default list) }}
  ingress:
    - from: {{- toYaml . | nindent 8 }}
  {{- end }}
{{- end }}
{{- end }}
