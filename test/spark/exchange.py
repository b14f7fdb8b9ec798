"""Writes the rows that question.json asks for, and describes the files and tables that it lists."""

import json

from pyspark.sql import SparkSession

with open("question.json", encoding="utf-8") as file:
    question = json.load(file)

spark = (
    SparkSession.builder.master("local[2]")
    .config("spark.ui.enabled", "false")
    .config("spark.sql.codegen.wholeStage", "false")
    .config("spark.sql.timeType.enabled", "true")
    .config("spark.sql.ansi.enabled", "false")
    .config("spark.sql.shuffle.partitions", "2")
    .config("spark.sql.autoBroadcastJoinThreshold", "-1")
    .config("spark.sql.session.timeZone", question["zone"])
    .getOrCreate()
)


def describe(case, path):
    reader = spark.read.format(case["format"]).options(**case["options"])
    frame = (reader.schema(case["schema"]) if "schema" in case else reader).load(path)
    texts = frame.select([frame[f"`{name}`"].cast("string") for name in frame.columns])
    return {
        "types": [f"{field.name}: {field.dataType.simpleString()}" for field in frame.schema],
        "rows": [list(row) for row in texts.collect()],
        "counts": [frame.where(condition).count() for condition in case["conditions"]],
    }


def exchange(case):
    try:
        rows = spark.sql(case["query"]).coalesce(1)
        writer = rows.write.format(case["format"]).options(**case["options"])
        writer.partitionBy(case["partitionBy"]).save(case["theirs"])
        return {side: describe(case, case[side]) for side in ["ours", "theirs"]}
    except Exception as error:
        return {"error": str(error)[:2000]}


def run(statement):
    frame = spark.sql(statement)
    rows = [list(row) for row in frame.collect()]
    return {"rows": rows, "plan": frame._jdf.queryExecution().executedPlan().toString()}


answer = {
    "cases": [exchange(case) for case in question["cases"]],
    "statements": [run(statement) for statement in question["statements"]],
}
with open("answer.json", "w", encoding="utf-8") as file:
    json.dump(answer, file)
