# Runs a program from a ConfigMap every five minutes. It needs no image of its own and no storage.
#
#   kubectl apply -f examples/scheduled.yaml
#   kubectl get kindling --watch
apiVersion: v1
kind: ConfigMap
metadata:
  name: pi
data:
  pi.ts: |
    import { SparkSession } from 'kindling';

    const spark = SparkSession.builder().getOrCreate();
    const darts = Number(process.argv[2]);
    const hits = await spark.sparkContext
      .range(0, darts)
      .filter(() => Math.random() ** 2 + Math.random() ** 2 < 1)
      .count();
    console.log(`Pi is roughly ${(4 * hits) / darts}`);
    await spark.stop();
---
apiVersion: kindling.dev/v1
kind: ScheduledSparkApplication
metadata:
  name: pi
spec:
  schedule: '*/5 * * * *'
  timeZone: Europe/Paris
  concurrencyPolicy: Forbid
  successfulRunHistoryLimit: 3
  template:
    mainApplicationFile: configmap://pi/pi.ts
    arguments: ['10000000']
    restartPolicy:
      type: OnFailure
      onFailureRetries: 2
    dynamicAllocation:
      enabled: true
      maxExecutors: 4
    driver: { coreRequest: 100m, memory: 256m }
    executor: { coreRequest: 250m, memory: 512m }
