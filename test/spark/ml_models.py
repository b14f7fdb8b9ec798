"""Fits the cases of test/ml/models/cases.ts. See ml-models.test.ts."""

import json
import math

import numpy
from pyspark.ml.classification import LogisticRegression, NaiveBayes
from pyspark.ml.clustering import KMeans
from pyspark.ml.linalg import Matrix, Vector, Vectors
from pyspark.ml.regression import LinearRegression
from pyspark.sql import DataFrame, SparkSession

ESTIMATORS = {it.__name__: it for it in [KMeans, LinearRegression, LogisticRegression, NaiveBayes]}
OUTPUTS = ["rawPrediction", "probability", "prediction"]

with open("question.json") as file:
    question = json.load(file)
spark = (
    SparkSession.builder.master("local[1]")
    .config("spark.ui.enabled", "false")
    .config("spark.log.level", "ERROR")
    .config("spark.sql.shuffle.partitions", "1")
    .getOrCreate()
)


def vector_of(row):
    values = row["features"]
    if not row["isSparse"]:
        return Vectors.dense(values)
    return Vectors.sparse(len(values), {i: float(it) for i, it in enumerate(values) if it != 0})


def frame_of(rows):
    records = [(vector_of(row), float(row["label"]), float(row["weight"])) for row in rows]
    return spark.createDataFrame(records, ["features", "label", "weight"]).cache()


def plain(value):
    """Nested lists of numbers, with what JSON lacks as text."""
    if isinstance(value, DataFrame):
        return [value.columns, *plain(value.collect())]
    if isinstance(value, (Vector, Matrix)):
        return plain(value.toArray())
    if isinstance(value, (list, tuple, numpy.ndarray)):
        return [plain(it) for it in value]
    return float(f"{value:.12g}") if math.isfinite(value) else json.dumps(float(value))


def answer(case):
    rows = frames[case["data"]]
    model = ESTIMATORS[case["estimator"]](**case["params"]).fit(rows)

    def read(path):
        value = model
        for name in path.split("."):
            value = getattr(value, name)
            if callable(value):
                value = value(frames[case["heldOut"]]) if name == "evaluate" else value()
        return plain(value)

    predicted = model.transform(rows.limit(question["predictedRows"]))
    outputs = predicted.select([name for name in OUTPUTS if name in predicted.columns])
    return {**{path: read(path) for path in case["reads"]}, "outputs": plain(outputs)}


frames = {name: frame_of(rows) for name, rows in question["datasets"].items()}
with open("answer.json", "w") as file:
    json.dump([answer(case) for case in question["cases"]], file)
spark.stop()
