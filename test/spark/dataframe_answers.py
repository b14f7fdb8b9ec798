"""Runs the PySpark scripts in question.json, each in a session of its own."""

import json

from py4j.protocol import Py4JJavaError
from pyspark.errors.exceptions.captured import CapturedException
from pyspark.sql import DataFrame, Window, functions
from sql_answers import Oracle, start_spark


def adapted(owner, method, *args):
    """Calls a method that PySpark lacks, has as a property, or implements apart from the JVM."""
    if not isinstance(owner, DataFrame):
        return getattr(owner, method)(*args)
    if method == "schema":
        return owner._jdf.schema()
    if method != "showString":
        return getattr(owner, method)
    rows, truncate, vertical = args + (20, True, False)[len(args) :]
    return owner._jdf.showString(rows, 20 if truncate is True else int(truncate), vertical)


def answer(oracle, script, settings):
    spark = oracle.spark.newSession()
    oracle.jvm.org.apache.spark.sql.classic.SparkSession.setActiveSession(spark._jsparkSession)
    for key, value in settings.items():
        spark.conf.set(key, value)
    scope = {"spark": spark, "F": functions, "Window": Window, "adapted": adapted}
    try:
        exec(script, scope)
        result = scope["result"]
        return oracle.result_of(result._jdf) if isinstance(result, DataFrame) else {"value": result}
    except CapturedException as error:
        return oracle.failure_of(error._origin)
    except Py4JJavaError as error:
        return oracle.failure_of(error.java_exception)


if __name__ == "__main__":
    with open("question.json", encoding="utf-8") as file:
        question = json.load(file)
    oracle = Oracle(start_spark())
    with open("answer.json", "w", encoding="utf-8") as file:
        json.dump([answer(oracle, it, question["settings"]) for it in question["scripts"]], file)
