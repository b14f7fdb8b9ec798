"""Writes files with Spark, then reads the inputs that question.json lists, partition by partition."""

import json

from pyspark import SparkConf, SparkContext

CODECS = "org.apache.hadoop.io.compress."
COMPRESS = "mapreduce.output.fileoutputformat.compress"

with open("question.json", encoding="utf-8") as file:
    question = json.load(file)

conf = SparkConf().setMaster("local[2]").set("spark.ui.enabled", "false")
sc = SparkContext(conf=conf.set("spark.ui.showConsoleProgress", "false"))


def save(path, records, format, codec=None, layout=None):
    if format == "text":
        sc.parallelize(records, 1).saveAsTextFile(path, codec and CODECS + codec)
        return
    options = {COMPRESS: "true", f"{COMPRESS}.codec": CODECS + codec, f"{COMPRESS}.type": layout} if codec else {}
    sc.parallelize([tuple(pair) for pair in records], 1).saveAsHadoopFile(
        path, "org.apache.hadoop.mapred.SequenceFileOutputFormat", conf=options
    )


def save_writable(path, name, value):
    """PySpark makes only a few kinds of Writable, so this goes through Hadoop's own writer."""
    hadoop = sc._jvm.org.apache.hadoop
    settings = sc._jsc.hadoopConfiguration()
    key, writable = hadoop.io.NullWritable.get(), getattr(hadoop.io, name)()
    if name == "BytesWritable":
        writable.set(bytes(value), 0, len(value))
    else:
        # Reflection narrows nothing, so the value is read from Java's own encoding of it.
        source = sc._jvm.java.io.ByteArrayOutputStream()
        encoder = sc._jvm.java.io.DataOutputStream(source)
        if name in ("VIntWritable", "VLongWritable"):
            hadoop.io.WritableUtils.writeVLong(encoder, int(value))
        else:
            kind = name.removesuffix("Writable")
            getattr(encoder, f"write{kind}")(int(value) if kind == "Long" else value)
        writable.readFields(sc._jvm.java.io.DataInputStream(sc._jvm.java.io.ByteArrayInputStream(source.toByteArray())))
    writer = hadoop.io.SequenceFile.createWriter(
        hadoop.fs.FileSystem.getLocal(settings).getRawFileSystem(),
        settings,
        hadoop.fs.Path(path),
        key.getClass(),
        writable.getClass(),
        hadoop.io.SequenceFile.CompressionType.NONE,
    )
    writer.append(key, writable)
    writer.close()


def read(paths, format, minPartitions):
    if format == "sequence":
        rdd = sc.sequenceFile(paths, minSplits=minPartitions)
    else:
        rdd = {"text": sc.textFile, "wholeText": sc.wholeTextFiles, "binary": sc.binaryFiles}[format](paths, minPartitions)
    return rdd.glom().collect()


for output in question["outputs"]:
    save(**output)
for writable in question["writables"]:
    save_writable(**writable)
answer = {name: read(**request) for name, request in question["inputs"].items()}

with open("answer.json", "w", encoding="utf-8") as file:
    json.dump(answer, file, default=lambda data: {"type": "Buffer", "data": list(data)})
sc.stop()
