"""Leaves an event log in Spark's default form, and answers with the application's id."""

import json

from py4j.protocol import Py4JJavaError
from pyspark import SparkConf, SparkContext

with open("question.json") as file:
    logs = json.load(file)["logs"]

settings = {"spark.eventLog.enabled": "true", "spark.eventLog.dir": logs, "spark.ui.enabled": "false"}
sc = SparkContext("local[1]", "from-spark", conf=SparkConf().setAll(settings.items()))
sums = sc.parallelize(range(10), 2).map(lambda n: (n % 2, n)).reduceByKey(max)
sums.collect()
sums.count()
try:
    sc.parallelize([0], 1).map(lambda n: 1 / n).count()
except Py4JJavaError:
    pass

with open("answer.json", "w") as file:
    json.dump(sc.applicationId, file)
sc.stop()
