# For `promtool test rules`.
rule_files: [../../../charts/kindling/alerts.yaml]

tests:
  - name: a handover is not the lack of a leader
    interval: 1m
    input_series:
      - series: kindling_operator_leader{pod="a"}
        values: 1x4 0x30
      - series: kindling_operator_leader{pod="b"}
        values: 0x6 1x5 0x20
    promql_expr_test:
      - expr: &KindlingOperatorHasNoLeader sum by (severity) (ALERTS{alertname="KindlingOperatorHasNoLeader", alertstate="firing"})
        eval_time: 20m
        exp_samples: [{ labels: '{severity="critical"}', value: 1 }]
      - { expr: *KindlingOperatorHasNoLeader, eval_time: 6m, exp_samples: [] }
      - { expr: *KindlingOperatorHasNoLeader, eval_time: 12m, exp_samples: [] }

  - name: an operator that is gone has no leader
    interval: 1m
    input_series:
      - series: kindling_operator_leader
        values: 1x5 stale
    promql_expr_test:
      - expr: &KindlingOperatorHasNoLeader sum by (severity) (ALERTS{alertname="KindlingOperatorHasNoLeader", alertstate="firing"})
        eval_time: 12m
        exp_samples: [{ labels: '{severity="critical"}', value: 1 }]
      - { expr: *KindlingOperatorHasNoLeader, eval_time: 5m, exp_samples: [] }

  - name: errors that last, and not conflicts or one error
    interval: 1m
    input_series:
      - series: kindling_operator_reconciles_total{kind="SparkApplication", result="error"}
        values: 0+2x30
      - series: kindling_operator_reconciles_total{kind="ScheduledSparkApplication", result="conflict"}
        values: 0+9x30
      - series: kindling_operator_reconciles_total{kind="ScheduledSparkApplication", result="error"}
        values: 0x17 1x12
    promql_expr_test:
      - expr: &KindlingReconcileErrors sum by (severity, kind) (ALERTS{alertname="KindlingReconcileErrors", alertstate="firing"})
        eval_time: 20m
        exp_samples: [{ labels: '{severity="warning", kind="SparkApplication"}', value: 1 }]
      - { expr: *KindlingReconcileErrors, eval_time: 10m, exp_samples: [] }

  - name: a queue that stays long, and not a burst
    interval: 1m
    input_series:
      - series: kindling_operator_queue_length
        values: 900x5 0x5 200x20
    promql_expr_test:
      - expr: &KindlingOperatorIsBehind sum by (severity) (ALERTS{alertname="KindlingOperatorIsBehind", alertstate="firing"})
        eval_time: 25m
        exp_samples: [{ labels: '{severity="warning"}', value: 1 }]
      - { expr: *KindlingOperatorIsBehind, eval_time: 5m, exp_samples: [] }
      - { expr: *KindlingOperatorIsBehind, eval_time: 11m, exp_samples: [] }

  - name: a failure, for a quarter of an hour
    interval: 1m
    input_series:
      - series: spark_application_failure_count{namespace="a"}
        values: 0x9 1x30
      - series: spark_application_failure_count{namespace="b"}
        values: 7x40
    promql_expr_test:
      - expr: &KindlingApplicationFailed sum by (severity, namespace) (ALERTS{alertname="KindlingApplicationFailed", alertstate="firing"})
        eval_time: 11m
        exp_samples: [{ labels: '{severity="warning", namespace="a"}', value: 1 }]
      - { expr: *KindlingApplicationFailed, eval_time: 9m, exp_samples: [] }
      - { expr: *KindlingApplicationFailed, eval_time: 30m, exp_samples: [] }

  - name: waiting for long, and not running or suspended
    interval: 1m
    input_series:
      - series: kindling_application_state_age_seconds{namespace="a", name="waits", state="SUBMITTED"}
        values: 0+60x30
      - series: kindling_application_state_age_seconds{namespace="a", name="runs", state="RUNNING"}
        values: 0+60x30
      - series: kindling_application_state_age_seconds{namespace="a", name="rests", state="SUSPENDED"}
        values: 0+60x30
    promql_expr_test:
      - expr: &KindlingApplicationStuck sum by (severity, name) (ALERTS{alertname="KindlingApplicationStuck", alertstate="firing"})
        eval_time: 16m
        exp_samples: [{ labels: '{severity="warning", name="waits"}', value: 1 }]
      - { expr: *KindlingApplicationStuck, eval_time: 14m, exp_samples: [] }

  - name: many lost executors, and not a few
    interval: 1m
    input_series:
      - series: spark_executor_failure_count{namespace="a"}
        values: 0+1x30
      - series: spark_executor_failure_count{namespace="b"}
        values: 0x9 2x20
    promql_expr_test:
      - expr: &KindlingExecutorsLost sum by (severity, namespace) (ALERTS{alertname="KindlingExecutorsLost", alertstate="firing"})
        eval_time: 15m
        exp_samples: [{ labels: '{severity="warning", namespace="a"}', value: 1 }]
      - { expr: *KindlingExecutorsLost, eval_time: 3m, exp_samples: [] }

  - name: a large share of failed tasks
    interval: 1m
    input_series:
      - series: kindling_driver_tasks_ended_total{namespace="a", kindling_dev_app_name="bad", outcome="failed"}
        values: 0+20x30
      - series: kindling_driver_tasks_ended_total{namespace="a", kindling_dev_app_name="bad", outcome="succeeded"}
        values: 0+80x30
      - series: kindling_driver_tasks_ended_total{namespace="a", kindling_dev_app_name="good", outcome="failed"}
        values: 0+20x30
      - series: kindling_driver_tasks_ended_total{namespace="a", kindling_dev_app_name="good", outcome="succeeded"}
        values: 0+800x30
    promql_expr_test:
      - expr: &KindlingTasksFailing sum by (severity, namespace, kindling_dev_app_name) (ALERTS{alertname="KindlingTasksFailing", alertstate="firing"})
        eval_time: 15m
        exp_samples:
          [{ labels: '{severity="warning", namespace="a", kindling_dev_app_name="bad"}', value: 1 }]
      - { expr: *KindlingTasksFailing, eval_time: 5m, exp_samples: [] }

  - name: an executor's memory that stays full
    interval: 1m
    input_series:
      - series: kindling_executor_memory_bytes{namespace="a", kindling_dev_app_name="bad"}
        values: 500x4 950x20
      - series: kindling_executor_memory_limit_bytes{namespace="a", kindling_dev_app_name="bad"}
        values: 1000x25
      - series: kindling_executor_memory_bytes{namespace="a", kindling_dev_app_name="good"}
        values: 700x25
      - series: kindling_executor_memory_limit_bytes{namespace="a", kindling_dev_app_name="good"}
        values: 1000x25
    promql_expr_test:
      - expr: &KindlingExecutorNearMemoryLimit sum by (severity, namespace, kindling_dev_app_name) (ALERTS{alertname="KindlingExecutorNearMemoryLimit", alertstate="firing"})
        eval_time: 12m
        exp_samples:
          [{ labels: '{severity="warning", namespace="a", kindling_dev_app_name="bad"}', value: 1 }]
      - { expr: *KindlingExecutorNearMemoryLimit, eval_time: 7m, exp_samples: [] }

  - name: a driver's heap that stays full
    interval: 1m
    input_series:
      - series: kindling_driver_heap_bytes{namespace="a", kindling_dev_app_name="bad"}
        values: 500x4 950x20
      - series: kindling_driver_heap_limit_bytes{namespace="a", kindling_dev_app_name="bad"}
        values: 1000x25
      - series: kindling_driver_heap_bytes{namespace="a", kindling_dev_app_name="good"}
        values: 700x25
      - series: kindling_driver_heap_limit_bytes{namespace="a", kindling_dev_app_name="good"}
        values: 1000x25
    promql_expr_test:
      - expr: &KindlingDriverNearHeapLimit sum by (severity, namespace, kindling_dev_app_name) (ALERTS{alertname="KindlingDriverNearHeapLimit", alertstate="firing"})
        eval_time: 12m
        exp_samples:
          [{ labels: '{severity="warning", namespace="a", kindling_dev_app_name="bad"}', value: 1 }]
      - { expr: *KindlingDriverNearHeapLimit, eval_time: 7m, exp_samples: [] }

  - name: a stream that is behind, and not one that is only busy or has no rows
    interval: 1m
    input_series:
      - series: kindling_driver_stream_busy_seconds_total{namespace="a", kindling_dev_app_name="app", query="growing"}
        values: 0+60x60
      - series: kindling_driver_stream_last_batch_seconds{namespace="a", kindling_dev_app_name="app", query="growing"}
        values: 5+6x60
      - series: kindling_driver_stream_busy_seconds_total{namespace="a", kindling_dev_app_name="app", query="limited"}
        values: 0+60x60
      - series: kindling_driver_stream_last_batch_seconds{namespace="a", kindling_dev_app_name="app", query="limited"}
        values: 5x60
      - series: kindling_driver_stream_watermark_lag_seconds{namespace="a", kindling_dev_app_name="app", query="limited"}
        values: 600+20x60
      - series: kindling_driver_stream_busy_seconds_total{namespace="a", kindling_dev_app_name="app", query="busy"}
        values: 0+60x60
      - series: kindling_driver_stream_last_batch_seconds{namespace="a", kindling_dev_app_name="app", query="busy"}
        values: 5x60
      - series: kindling_driver_stream_watermark_lag_seconds{namespace="a", kindling_dev_app_name="app", query="busy"}
        values: 600x60
      - series: kindling_driver_stream_busy_seconds_total{namespace="a", kindling_dev_app_name="app", query="quiet"}
        values: 100x60
      - series: kindling_driver_stream_last_batch_seconds{namespace="a", kindling_dev_app_name="app", query="quiet"}
        values: 5x60
      - series: kindling_driver_stream_watermark_lag_seconds{namespace="a", kindling_dev_app_name="app", query="quiet"}
        values: 600+60x60
    promql_expr_test:
      - expr: &KindlingStreamIsBehind sum by (severity, query) (ALERTS{alertname="KindlingStreamIsBehind", alertstate="firing"})
        eval_time: 40m
        exp_samples:
          - { labels: '{severity="warning", query="growing"}', value: 1 }
          - { labels: '{severity="warning", query="limited"}', value: 1 }
      - { expr: *KindlingStreamIsBehind, eval_time: 20m, exp_samples: [] }

  - name: a stream that makes no progress
    interval: 1m
    input_series:
      - series: kindling_driver_stream_overdue_seconds{namespace="a", kindling_dev_app_name="app", query="stuck"}
        values: 0+60x20
      - series: kindling_driver_stream_overdue_seconds{namespace="a", kindling_dev_app_name="app", query="idle"}
        values: 8x20
    promql_expr_test:
      - expr: &KindlingStreamStalled sum by (severity, query) (ALERTS{alertname="KindlingStreamStalled", alertstate="firing"})
        eval_time: 12m
        exp_samples:
          - { labels: '{severity="warning", query="stuck"}', value: 1 }
      - { expr: *KindlingStreamStalled, eval_time: 9m, exp_samples: [] }

  - name: a stream that has failed for good
    interval: 1m
    input_series:
      - series: kindling_driver_stream_failed{namespace="a", kindling_dev_app_name="app", query="dead"}
        values: 0 1x20
      - series: kindling_driver_stream_failed{namespace="a", kindling_dev_app_name="app", query="restarted"}
        values: 0 1 1 0x20
    promql_expr_test:
      - expr: &KindlingStreamFailed sum by (severity, query) (ALERTS{alertname="KindlingStreamFailed", alertstate="firing"})
        eval_time: 8m
        exp_samples:
          - { labels: '{severity="warning", query="dead"}', value: 1 }
      - { expr: *KindlingStreamFailed, eval_time: 4m, exp_samples: [] }
