# The image of the operator, and of every job that names none. Build it from the Dockerfile.
image:
  repository: kindling
  tag: dev
  pullPolicy: IfNotPresent
  # Names of Secrets, which must exist in the operator's namespace and in each job namespace.
  pullSecrets: []

# The namespaces in which applications run. They must exist. Each gets the jobs' service account.
jobNamespaces: [default]

# Whether to watch every namespace, with a ClusterRole. If false, the operator has Roles in
# jobNamespaces and no right anywhere else.
watchAllNamespaces: false

operator:
  replicas: 2
  # How many applications are reconciled at once.
  workers: 8
  # How long a leader that dies goes unreplaced. One that is stopped hands over at once.
  leaseSeconds: 15
  logLevel: info
  resources:
    requests: { cpu: 100m, memory: 128Mi }
    limits: { memory: 512Mi }
  podAnnotations: {}
  podLabels: {}
  nodeSelector: {}
  tolerations: []
  # If empty, replicas prefer different nodes.
  affinity: {}
  priorityClassName: ''

# What an application gets where its spec is silent.
jobs:
  serviceAccount:
    create: true
    # If empty, the release's name followed by -job.
    name: ''
    # For example eks.amazonaws.com/role-arn.
    annotations: {}
  # Secrets and ConfigMaps that every driver and executor reads variables from.
  envFrom: []
  # Settings under each application's own. They are not secret: put credentials in envFrom.
  sparkConf: {}

eventLog:
  # Where applications write their event logs, such as s3://bucket/events. If empty, they write none.
  dir: ''

# Shows the logs of eventLog.dir. It has no login, so its Service is for the cluster alone.
history:
  enabled: false
  # Secrets and ConfigMaps in the release's namespace, such as credentials that may read the logs.
  envFrom: []
  # For example eks.amazonaws.com/role-arn.
  serviceAccountAnnotations: {}
  # Its settings. Those of jobs.sparkConf that concern S3 apply too.
  sparkConf: {}
  resources:
    requests: { cpu: 100m, memory: 256Mi }
    limits: { memory: 1Gi }
  # For logs on a shared volume.
  volumes: []
  volumeMounts: []
  podAnnotations: {}
  podLabels: {}
  nodeSelector: {}
  tolerations: []

metrics:
  # Whether drivers and executors serve /metrics, and have prometheus.io annotations, where an
  # application's `monitoring` does not say. The operator always does.
  jobs: true
  # These two need the CRDs of the Prometheus Operator, which selects them by their labels.
  podMonitors:
    enabled: false
    interval: 15s
    labels: {}
  alerts:
    enabled: false
    labels: {}
  # A ConfigMap for each dashboard, with the label that Grafana's sidecar looks for.
  dashboards:
    enabled: false
    labels: { grafana_dashboard: '1' }
    annotations: {}

# Lets only Kindling's pods of the same namespace connect to drivers and executors.
networkPolicy:
  enabled: false
  # NetworkPolicy peers that may also reach the metrics ports, the drivers' UI, or every port.
  metricsPeers: []
  uiPeers: []
  extraPeers: []

# A one-pod S3 server for trying things out. Its data goes when its pod does.
devStore:
  enabled: false
  image: chrislusf/seaweedfs:4.53
  resources:
    requests: { cpu: 100m, memory: 256Mi }
    limits: { memory: 1Gi }
