"""Queries the vectors in question.json's Parquet, and writes them again."""

import json

from pyspark.errors import AnalysisException
from pyspark.sql import SparkSession


def answer(spark, query):
    try:
        result = spark.sql(query)
    except AnalysisException as error:
        return {"error": error.getCondition()}
    return {"types": result.dtypes, "shown": result._jdf.showString(20, 0, False)}


if __name__ == "__main__":
    with open("question.json", encoding="utf-8") as file:
        question = json.load(file)
    spark = (
        SparkSession.builder.master("local[1]")
        .config("spark.ui.enabled", False)
        .config("spark.sql.shuffle.partitions", 1)
        .getOrCreate()
    )
    table = spark.read.parquet(question["ours"])
    table.orderBy("id").coalesce(1).write.parquet(question["theirs"])
    table.createTempView("t")
    answers = [["json", table.schema.jsonValue()], ["tree", table._jdf.schema().treeString()]]
    answers += [[query, answer(spark, query)] for query in question["queries"]]
    with open("answer.json", "w", encoding="utf-8") as file:
        json.dump(answers, file)
