"""Runs the lists of SQL statements in question.json, each list in a session of its own."""

import json

from py4j.protocol import Py4JJavaError
from pyspark.errors.exceptions.captured import CapturedException
from pyspark.sql import SparkSession

# The queries are tiny, so compiling them would take longer than interpreting them.
SETTINGS = {
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:ReservedCodeCacheSize=256m",
    "spark.driver.memory": "3g",
    "spark.sql.codegen.wholeStage": "false",
    "spark.sql.codegen.factoryMode": "NO_CODEGEN",
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.shuffle.partitions": "1",
    "spark.sql.ui.explainMode": "simple",
    "spark.sql.ui.retainedExecutions": "10",
    "spark.sql.artifact.isolation.enabled": "false",
    "spark.sql.timeType.enabled": "true",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.log.level": "OFF",
}


def start_spark():
    return SparkSession.builder.master("local[1]").config(map=SETTINGS).getOrCreate()


class Oracle:
    """Goes through the JVM's own objects, since PySpark has no way to get the cells of show()."""

    def __init__(self, spark):
        self.spark = spark
        self.jvm = spark._jvm
        self.gateway = spark.sparkContext._gateway
        expressions = self.jvm.org.apache.spark.sql.catalyst.expressions
        self.pretty = expressions.ToPrettyString
        self.choose = expressions.If
        self.is_null = expressions.IsNull
        self.null = expressions.Literal(None, getattr(self.jvm.org.apache.spark.sql.types, "StringType$").__getattr__("MODULE$"))
        self.none = self.jvm.scala.Option.empty()
        self.column = self.jvm.org.apache.spark.sql.classic.ExpressionUtils.column
        self.column_class = self.jvm.org.apache.spark.sql.Column
        self.throwable_class = self.jvm.java.lang.Class.forName("org.apache.spark.SparkThrowable")

    def answer_all(self, statements):
        session = self.spark._jsparkSession.newSession()
        return [self.answer(session, **statement) for statement in statements]

    def answer(self, session, sql, settings):
        conf = session.conf()
        try:
            for key, value in settings.items():
                conf.set(key, value)
            return self.result_of(session.sql(sql))
        except CapturedException as error:
            return self.failure_of(error._origin)
        except Py4JJavaError as error:
            return self.failure_of(error.java_exception)
        finally:
            for key in settings:
                conf.unset(key)

    def result_of(self, frame):
        output = frame.queryExecution().analyzed().output()
        attributes = [output.apply(i) for i in range(output.size())]
        cells = self.gateway.new_array(self.column_class, len(attributes))
        for i, attribute in enumerate(attributes):
            text = self.choose(self.is_null(attribute), self.null, self.pretty(attribute, self.none))
            cells[i] = self.column(text).alias(f"c{i}")
        return {
            "columns": [[a.name(), a.dataType().catalogString(), a.nullable()] for a in attributes],
            "rows": [list(json.loads(row.json()).values()) for row in frame.select(cells).collect()],
        }

    def failure_of(self, error):
        cause = error
        while cause is not None:
            if self.throwable_class.isInstance(cause) and cause.getCondition():
                return {"error": cause.getCondition(), "message": cause.getMessage()}
            cause = cause.getCause()
        return {"error": None, "message": error.toString()}


if __name__ == "__main__":
    with open("question.json", encoding="utf-8") as file:
        question = json.load(file)
    oracle = Oracle(start_spark())
    with open("answer.json", "w", encoding="utf-8") as file:
        json.dump([oracle.answer_all(statements) for statements in question], file)
