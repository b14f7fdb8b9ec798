"""The twin of ../kindling/csv-to-parquet.ts. No row passes through Python."""

import json
import sys
import time

from pyspark.sql import SparkSession
from ready import await_executors

source, output, schema = sys.argv[1:]
spark = SparkSession.builder.getOrCreate()
await_executors(spark, 1)

started_at = time.perf_counter()
shipments = spark.read.schema(schema).option("header", True).csv(source)
shipments.write.partitionBy("region").parquet(output)
seconds = time.perf_counter() - started_at

print("RESULT", json.dumps({"seconds": seconds, "answer": []}), flush=True)
spark.stop()
