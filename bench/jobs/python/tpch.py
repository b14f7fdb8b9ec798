"""The twin of ../kindling/tpch.ts. Python only hands the text to the JVM and takes the few rows."""

import json
import sys
import time
from decimal import Decimal

from pyspark.sql import SparkSession
from ready import await_executors


def cell_text(cell):
    if cell is None:
        return None
    return format(cell, "f") if isinstance(cell, Decimal) else str(cell)


with open(sys.argv[1], encoding="utf-8") as file:
    assignment = json.load(file)

spark = SparkSession.builder.getOrCreate()
await_executors(spark, 2)
for name, path in assignment["tables"].items():
    spark.read.parquet(path).createOrReplaceTempView(name)

outcomes = {number: {"seconds": []} for number in assignment["queries"]}
for _ in range(assignment["runs"]):
    for number, sql in assignment["queries"].items():
        started_at = time.perf_counter()
        frame = spark.sql(sql)
        rows = frame.collect()
        outcomes[number]["seconds"].append(time.perf_counter() - started_at)
        outcomes[number]["rows"] = [[cell_text(cell) for cell in row] for row in rows]
        outcomes[number]["columns"] = frame.dtypes

with open(assignment["output"], "w", encoding="utf-8") as file:
    json.dump(outcomes, file)
total = sum(sum(outcome["seconds"]) for outcome in outcomes.values())
print("RESULT", json.dumps({"seconds": total, "answer": []}), flush=True)
spark.stop()
