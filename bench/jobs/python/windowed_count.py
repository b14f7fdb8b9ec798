import json
import sys
from datetime import datetime

from pyspark.sql import SparkSession
from pyspark.sql.functions import window

folder, file_format, files_per_batch, scratch = sys.argv[1:]
spark = SparkSession.builder.config("spark.sql.streaming.numRecentProgressUpdates", 1000).getOrCreate()

query = (
    spark.readStream.format(file_format)
    .schema("time timestamp, ad string, id bigint")
    .option("maxFilesPerTrigger", files_per_batch)
    .load(folder)
    .withWatermark("time", "5 seconds")
    .groupBy(window("time", "10 seconds"), "ad")
    .count()
    .writeStream.format("memory")
    .queryName("counts")
    .option("checkpointLocation", f"{scratch}/checkpoint")
    .trigger(availableNow=True)
    .start()
)
query.awaitTermination()

starts = [datetime.fromisoformat(progress["timestamp"]).timestamp() for progress in query.recentProgress]
warm = starts[len(starts) // 2 :]
seconds = (warm[-1] - warm[0]) / (len(warm) - 1)
totals = spark.sql(
    "SELECT count(*), sum(count), sum(count * (hash(ad, unix_seconds(window.start)) % 1000)) FROM counts"
).first()
print("RESULT", json.dumps({"seconds": seconds, "answer": list(totals)}), flush=True)
spark.stop()
