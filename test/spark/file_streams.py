"""Reads the outputs of Kindling's file sink, and streams the same input into outputs of its own."""
import json

from pyspark.sql import SparkSession

question = json.load(open("question.json"))
spark = (
    SparkSession.builder.master("local[1]")
    .config("spark.ui.enabled", "false")
    .config("spark.sql.shuffle.partitions", "1")
    .getOrCreate()
)


def texts(rows):
    return sorted(f"{row.id},{row.kind}" for row in rows)


def drain(writer):
    writer.trigger(availableNow=True).start().awaitTermination()


answer = {}
for name, output in question["outputs"].items():
    frame = spark.read.format(output["format"]).load(output["ours"])
    streamed = []
    stream = spark.readStream.schema(frame.schema).format(output["format"]).load(output["ours"])
    drain(stream.writeStream.foreachBatch(lambda batch, _: streamed.extend(batch.collect())))
    answer[name] = {"read": texts(frame.collect()), "streamed": texts(streamed)}

    source = spark.readStream.schema("id INT, kind STRING").option("maxFilesPerTrigger", 1)
    writer = source.json(question["input"]).writeStream.format(output["format"])
    if output["partitionBy"]:
        writer = writer.partitionBy(*output["partitionBy"])
    drain(writer.options(path=output["theirs"], checkpointLocation=f"{name}-checkpoint"))

json.dump(answer, open("answer.json", "w"))
spark.stop()
