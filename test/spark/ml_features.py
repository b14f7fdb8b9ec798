"""Fits and applies the feature stages in question.json."""

import json
import math
from decimal import Decimal

from pyspark.ml import Pipeline, feature
from pyspark.ml.linalg import DenseMatrix, DenseVector, SparseVector
from pyspark.sql import SparkSession, types

READERS = {
    "float": float,
    "int": int,
    "dense": DenseVector,
    "sparse": lambda parts: SparseVector(*parts),
}


def revive(node):
    tag = next(iter(node), None)
    return READERS[tag](node[tag]) if len(node) == 1 and tag in READERS else node


def typed(value, kind):
    """JSON does not tell 1 from 1.0, and PySpark does."""
    if value is None:
        return None
    if isinstance(kind, types.ArrayType):
        return [typed(item, kind.elementType) for item in value]
    if isinstance(kind, types.DecimalType):
        return Decimal(str(value))
    return float(value) if isinstance(kind, types.FractionalType) else value


def plain(value):
    if isinstance(value, DenseVector):
        return {"dense": plain(value.values.tolist())}
    if isinstance(value, SparseVector):
        return {"sparse": plain([value.size, value.indices.tolist(), value.values.tolist()])}
    if isinstance(value, DenseMatrix):
        return plain(value.toArray().tolist())
    if isinstance(value, types.Row):
        return {name: plain(item) for name, item in value.asDict().items()}
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    if isinstance(value, float) and (not math.isfinite(value) or repr(value) == "-0.0"):
        return {"float": json.dumps(value)}
    return float(value) if isinstance(value, Decimal) else value


def frame(spark, table):
    schema = types.StructType.fromJson(table["schema"])
    rows = [[typed(it, field.dataType) for it, field in zip(row, schema)] for row in table["rows"]]
    return spark.createDataFrame(rows, schema)


def outcome(spark, case):
    stages = [getattr(feature, name)(**params) for name, params in case["stages"]]
    model = Pipeline(stages=stages).fit(frame(spark, case["fit"]))
    source = frame(spark, case["on"])
    result = model.transform(source)
    replaced = [params.get("outputCol") for _, params in case["stages"]]
    fields = [it for it in result.schema if it.name not in source.columns or it.metadata or it.name in replaced]
    return {
        "columns": [[it.name, it.dataType.simpleString(), it.metadata] for it in fields],
        "rows": [[plain(row[it.name]) for it in fields] for row in result.collect()],
        "model": {name: plain(getattr(model.stages[-1], name)) for name in case["read"]},
    }


def answer(spark, case):
    try:
        return outcome(spark, case)
    except Exception as error:
        return {"error": type(error).__name__}


def defaults(name):
    stage = getattr(feature, name)()
    known = {it.name: stage.getOrDefault(it) if stage.hasDefault(it) else None for it in stage.params}
    return {key: "UID__output" if it == f"{stage.uid}__output" else plain(it) for key, it in known.items()}


if __name__ == "__main__":
    with open("question.json", encoding="utf-8") as file:
        cases = json.load(file, object_hook=revive)
    spark = (
        SparkSession.builder.master("local[1]")
        .config("spark.ui.enabled", False)
        .config("spark.sql.shuffle.partitions", 1)
        .config("spark.sql.ansi.enabled", False)
        .config("spark.log.level", "OFF")
        .getOrCreate()
    )
    names = sorted({name for case in cases for name, _ in case["stages"]})
    answers = [[name, defaults(name)] for name in names]
    answers += [[case["name"], answer(spark, case)] for case in cases]
    with open("answer.json", "w", encoding="utf-8") as file:
        json.dump(answers, file)
