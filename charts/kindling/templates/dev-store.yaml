{{- if .Values.devStore.enabled }}
{{- $name := include "kindling.store" . }}
{{- $selector := include "kindling.selector" (list . "store") }}
{{- /* The key is drawn once, and kept through upgrades. */}}
{{- $existing := lookup "v1" "Secret" .Release.Namespace $name }}
{{- $key := dig "data" "AWS_SECRET_ACCESS_KEY" (randAlphaNum 32 | b64enc) $existing }}
{{- range append .Values.jobNamespaces .Release.Namespace | uniq }}
---
apiVersion: v1
kind: Secret
metadata:
  name: {{ $name }}
  namespace: {{ quote . }}
  labels: {{- include "kindling.labels" $ | nindent 4 }}
data:
  AWS_ACCESS_KEY_ID: {{ b64enc "kindling" }}
  AWS_SECRET_ACCESS_KEY: {{ $key }}
  AWS_REGION: {{ b64enc "us-east-1" }}
  AWS_ENDPOINT_URL: {{ printf "http://%s.%s.svc:8333" $name $.Release.Namespace | b64enc }}
  AWS_EC2_METADATA_DISABLED: {{ b64enc "true" }}
{{- end }}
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
    - { name: s3, port: 8333 }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ $name }}
  namespace: {{ quote .Release.Namespace }}
  labels: {{- include "kindling.labels" . | nindent 4 }}
spec:
  strategy: { type: Recreate }
  selector:
    matchLabels: {{- $selector | nindent 6 }}
  template:
    metadata:
      labels: {{- $selector | nindent 8 }}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: { runAsUser: 1000, runAsGroup: 1000 }
      containers:
        - name: seaweedfs
          image: {{ quote .Values.devStore.image }}
          command: [weed, server]
          # The master, volume and filer servers ask for no key, so they stay on the pod's loopback.
          args:
            - -dir=/tmp
            - -ip=127.0.0.1
            - -master.telemetry=false
            - -master.raftHashicorp
            - -master.volumeSizeLimitMB=256
            - -volume.max=200
            - -s3
            - -s3.ip.bind=0.0.0.0
            - -s3.port=8333
            - -s3.port.iceberg=0
            - -s3.port.lance=0
          envFrom:
            - secretRef: { name: {{ $name }} }
          ports:
            - { name: s3, containerPort: 8333 }
          # The server has no flag for a first bucket. Made by this probe, it exists before any job can connect.
          startupProbe:
            exec:
              command:
                - sh
                - -c
                - |
                  ask() { echo "$1" | weed shell -master=127.0.0.1:9333 -filer=127.0.0.1:8888; }
                  ask 's3.bucket.create -name kindling'
                  ask s3.bucket.list | grep -q kindling
            periodSeconds: 2
            timeoutSeconds: 30
            failureThreshold: 60
          readinessProbe:
            httpGet: { path: /status, port: s3 }
            periodSeconds: 2
          resources: {{- toYaml .Values.devStore.resources | nindent 12 }}
          securityContext: {{- include "kindling.restricted" . | nindent 12 }}
          volumeMounts:
            - { name: data, mountPath: /tmp }
      volumes:
        - { name: data, emptyDir: {} }
{{- end }}
