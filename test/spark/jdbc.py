"""Reads and writes the tables that question.json lists, through the real JDBC drivers."""

import json

from pyspark.sql import SparkSession
from pyspark.sql.functions import col

with open("question.json", encoding="utf-8") as file:
    question = json.load(file)

spark = (
    SparkSession.builder.master("local[2]")
    .config("spark.ui.enabled", "false")
    .config("spark.driver.extraClassPath", ":".join(question["jars"]))
    .config("spark.driver.extraJavaOptions", f"-Duser.timezone={question['zone']}")
    .config("spark.sql.codegen.wholeStage", "false")
    .config("spark.sql.timeType.enabled", "true")
    .getOrCreate()
)


def read(options):
    return spark.read.format("jdbc").options(**options).load()


def describe(frame):
    cells = [col(f"`{name}`").cast("string") for name in frame.columns]
    return {
        "schema": frame.schema.simpleString(),
        "rows": [list(row) for row in frame.select(cells).collect()],
    }


def conditions(frame):
    relation = frame._jdf.queryExecution().analyzed().collectLeaves().head().relation()
    return [part.whereClause() or "" for part in relation.parts()]


for write in question["writes"]:
    spark.sql(write["query"]).write.format("jdbc").mode("overwrite").options(**write["options"]).save()

with open("answer.json", "w", encoding="utf-8") as file:
    tables = [describe(read(options)) for options in question["reads"]]
    json.dump({"tables": tables, "ranges": [conditions(read(each)) for each in question["ranges"]]}, file)
