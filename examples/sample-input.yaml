# Copies the image's licence to s3://kindling/input/, so that word-count.yaml has something to read.
# With a local master the driver's pod does all the work.
apiVersion: v1
kind: ConfigMap
metadata:
  name: sample-input
data:
  copy.ts: |
    import { SparkSession } from 'kindling';

    const [from, to] = process.argv.slice(2);
    const spark = SparkSession.builder().master('local[1]').getOrCreate();
    await spark.sparkContext.textFile(from, 2).saveAsTextFile(to);
    console.log(`Copied ${from} to ${to}`);
    await spark.stop();
---
apiVersion: kindling.dev/v1
kind: SparkApplication
metadata:
  name: sample-input
spec:
  mainApplicationFile: configmap://sample-input/copy.ts
  arguments:
    - /opt/kindling/LICENSE
    - s3://kindling/input
  driver:
    coreRequest: 100m
    memory: 512m
    envFrom:
      - secretRef: { name: kindling-s3 }
