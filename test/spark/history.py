"""Leaves an event log in Spark's default form, and answers with the application's id."""

import json

from py4j.protocol import Py4JJavaError
from pyspark import SparkConf, SparkContext
from pyspark.sql import SparkSession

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

spark = SparkSession(sc)
spark.conf.set("spark.sql.shuffle.partitions", "1")
ticks = spark.readStream.format("rate-micro-batch").option("rowsPerBatch", 3).load()
writer = ticks.dropDuplicates(["value"]).writeStream.format("noop").queryName("ticks")
writer.trigger(once=True).start().awaitTermination()

with open("answer.json", "w") as file:
    json.dump(sc.applicationId, file)
sc.stop()
