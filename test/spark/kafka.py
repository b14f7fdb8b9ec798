"""Reads the topics that question.json lists, through Spark's own Kafka source."""

import json

from py4j.protocol import Py4JJavaError
from pyspark.sql import SparkSession

with open("question.json", encoding="utf-8") as file:
    question = json.load(file)

spark = (
    SparkSession.builder.master("local[2]")
    .config("spark.ui.enabled", "false")
    .config("spark.driver.extraClassPath", ":".join(question["jars"]))
    .config("spark.sql.codegen.wholeStage", "false")
    .getOrCreate()
)


def read(options):
    frame = spark.read.format("kafka").options(**options).load()
    try:
        rows = frame.selectExpr(*question["columns"]).collect()
    except Py4JJavaError as error:
        return error.java_exception.getCondition().split(".")[0]
    return {"schema": frame.schema.simpleString(), "rows": [list(row) for row in rows]}


def batch_ends(options):
    frame = spark.readStream.format("kafka").options(**options).load()
    query = frame.writeStream.format("noop").trigger(availableNow=True).start()
    query.awaitTermination()
    return [json.loads(each.json)["sources"][0]["endOffset"] for each in query.recentProgress]


with open("answer.json", "w", encoding="utf-8") as file:
    reads = [read(options) for options in question["reads"]]
    json.dump({"reads": reads, "streams": [batch_ends(each) for each in question["streams"]]}, file)
