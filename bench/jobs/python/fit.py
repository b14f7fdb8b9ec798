"""The twin of ../kindling/fit.ts. No row passes through Python, and MLlib caches the rows itself."""

import json
import sys
import time

from pyspark.ml.classification import LogisticRegression
from pyspark.ml.clustering import KMeans
from pyspark.sql import SparkSession
from ready import await_executors

source, estimator, params = sys.argv[1:]
spark = SparkSession.builder.getOrCreate()
await_executors(spark, 1)


def fit():
    rows = spark.read.parquet(source)
    if estimator == "KMeans":
        summary = KMeans(**json.loads(params)).fit(rows).summary
        return [summary.numIter, summary.trainingCost]
    summary = LogisticRegression(**json.loads(params)).fit(rows).summary
    return [summary.totalIterations, summary.objectiveHistory[-1]]


started_at = time.perf_counter()
answer = fit()
seconds = time.perf_counter() - started_at

print("RESULT", json.dumps({"seconds": seconds, "answer": answer}), flush=True)
spark.stop()
