"""Copies ORC files with Spark, and describes those that question.json lists."""

import json

from pyspark.sql import SparkSession
from pyspark.sql.functions import col

with open("question.json", encoding="utf-8") as file:
    question = json.load(file)

spark = (
    SparkSession.builder.master("local[2]")
    .config("spark.ui.enabled", "false")
    .config("spark.driver.extraJavaOptions", f"-Duser.timezone={question['zone']}")
    .config("spark.sql.codegen.wholeStage", "false")
    .config("spark.sql.timeType.enabled", "true")
    .config("spark.sql.orc.aggregatePushdown", "true")
    .config("spark.sql.sources.useV1SourceList", "")
    .getOrCreate()
)


def texts(frame):
    cells = [col(f"`{name}`").cast("string") for name in frame.columns]
    return [list(row) for row in frame.select(cells).collect()]


def describe(path):
    frame = spark.read.orc(path)
    return {
        "types": [field.dataType.simpleString() for field in frame.schema],
        "rows": texts(frame.coalesce(1)),
        "counts": [frame.where(condition).count() for condition in question["conditions"]],
        "aggregates": texts(frame.selectExpr(question["aggregates"]))[0],
    }


for copy in question["copies"]:
    spark.read.orc(copy["from"]).coalesce(1).write.options(**copy["options"]).orc(copy["to"])

with open("answer.json", "w", encoding="utf-8") as file:
    json.dump([describe(path) for path in question["files"]], file)
