# A Prometheus rule file. The chart's metrics.alerts makes a PrometheusRule of it.
groups:
  - name: kindling-operator
    rules:
      - alert: KindlingOperatorHasNoLeader
        expr: absent(kindling_operator_leader == 1)
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: No replica of the operator leads
          description: Running applications go on, but none starts. Read the log of the operator's pods.

      - alert: KindlingReconcileErrors
        expr: sum by (kind) (rate(kindling_operator_reconciles_total{result="error"}[5m])) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: The operator keeps failing to reconcile a {{ $labels.kind }}
          description: The leader's log names the object and the cause.

      - alert: KindlingOperatorIsBehind
        expr: max(kindling_operator_queue_length) > 100
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: '{{ $value }} applications are waiting for the operator'
          description: Look for a slow API server, or raise operator.workers.

  - name: kindling-applications
    rules:
      - alert: KindlingApplicationFailed
        expr: sum by (namespace) (increase(spark_application_failure_count[15m])) > 0
        labels: { severity: warning }
        annotations:
          summary: An application has failed in {{ $labels.namespace }}
          description: kubectl get sparkapp -o wide says which, and why.

      - alert: KindlingApplicationStuck
        expr: >-
          max by (namespace, name, state)
          (kindling_application_state_age_seconds{state!~"RUNNING|SUSPENDED"}) > 900
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.namespace }}/{{ $labels.name }} has been {{ $labels.state }} for over 15 minutes'
          description: kubectl describe sparkapp says what it is waiting for.

      - alert: KindlingExecutorsLost
        expr: sum by (namespace) (increase(spark_executor_failure_count[15m])) > 5
        labels: { severity: warning }
        annotations:
          summary: Executors keep being lost in {{ $labels.namespace }}
          description: An application's status.executorFailures has the causes.

      - alert: KindlingTasksFailing
        expr: >-
          sum by (namespace, kindling_dev_app_name) (rate(kindling_driver_tasks_ended_total{outcome="failed"}[5m]))
          / sum by (namespace, kindling_dev_app_name) (rate(kindling_driver_tasks_ended_total[5m])) > 0.1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Over a tenth of the tasks of {{ $labels.namespace }}/{{ $labels.kindling_dev_app_name }} fail
          description: The driver's log and its UI have the errors.

      - alert: KindlingExecutorNearMemoryLimit
        expr: >-
          max by (namespace, kindling_dev_app_name)
          (kindling_executor_memory_bytes / kindling_executor_memory_limit_bytes) > 0.9
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: An executor of {{ $labels.namespace }}/{{ $labels.kindling_dev_app_name }} is near its memory limit
          description: Raise spec.executor.memoryOverhead before it is OOMKilled.

      - alert: KindlingDriverNearHeapLimit
        expr: >-
          max by (namespace, kindling_dev_app_name)
          (kindling_driver_heap_bytes / kindling_driver_heap_limit_bytes) > 0.75
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: The driver of {{ $labels.namespace }}/{{ $labels.kindling_dev_app_name }} is near its heap limit
          description: Collect less, or raise spec.driver.memory.

      # A backlog makes batches longer. Where their size is limited, it makes the watermark older.
      - alert: KindlingStreamIsBehind
        expr: >-
          max by (namespace, kindling_dev_app_name, query) (
          (deriv(kindling_driver_stream_last_batch_seconds[15m]) > 0.05
          or deriv(kindling_driver_stream_watermark_lag_seconds[15m]) > 0.05)
          and rate(kindling_driver_stream_busy_seconds_total[15m]) > 0.8)
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: The streaming query {{ $labels.query }} of {{ $labels.namespace }}/{{ $labels.kindling_dev_app_name }} is falling behind
          description: The UI's Streaming page shows which phase of its batches takes the time.

      - alert: KindlingStreamStalled
        expr: >-
          max by (namespace, kindling_dev_app_name, query)
          (kindling_driver_stream_overdue_seconds) > 600
        labels: { severity: warning }
        annotations:
          summary: The streaming query {{ $labels.query }} of {{ $labels.namespace }}/{{ $labels.kindling_dev_app_name }} has made no progress for 10 minutes
          description: Its batch is very large or has no executors, or it waits for a source, a sink or the checkpoint.

      - alert: KindlingStreamFailed
        expr: max by (namespace, kindling_dev_app_name, query) (kindling_driver_stream_failed) == 1
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: The streaming query {{ $labels.query }} of {{ $labels.namespace }}/{{ $labels.kindling_dev_app_name }} has failed, and has not been restarted
          description: The driver's log and its UI have the error.
