"""Fits the trees, factorisations and tuners of question.json, and applies its evaluators."""
import json
import re

import numpy
from pyspark.ml import classification, evaluation, recommendation, regression, tuning
from pyspark.ml.linalg import Vector, Vectors
from pyspark.sql import SparkSession
from pyspark.sql.types import DoubleType, FloatType, StructType

MODULES = [classification, evaluation, recommendation, regression, tuning]

spark = (
    SparkSession.builder.master("local[1]")
    .config("spark.ui.enabled", "false")
    .config("spark.sql.shuffle.partitions", "1")
    # Compiling each of many small queries would take longer than running it.
    .config("spark.sql.codegen.wholeStage", "false")
    .config("spark.sql.adaptive.enabled", "false")
    .getOrCreate()
)
spark.sparkContext.setLogLevel("ERROR")
with open("question.json") as file:
    question = json.load(file)


def cell(value, field):
    if isinstance(value, list):
        # JSON has null for NaN.
        return Vectors.dense([float("nan") if it is None else it for it in value])
    return float(value) if isinstance(field.dataType, (DoubleType, FloatType)) else value


def frame(table):
    schema = StructType.fromJson(table["schema"])
    rows = [[cell(row[field.name], field) for field in schema] for row in table["rows"]]
    result = spark.createDataFrame(spark.sparkContext.parallelize(rows, 1), schema)
    if "metadata" in table:
        result = result.withMetadata("features", table["metadata"])
    return result.cache()


tables = {table["name"]: frame(table) for table in question["tables"]}


def module_of(name):
    return next(module for module in MODULES if hasattr(module, name))


def create(name, params):
    stage = getattr(module_of(name), name)()
    for key, value in params.items():
        stage.set(stage.getParam(key), value)
    return stage


def plain(value):
    """Twelve digits, since the last ones differ from machine to machine."""
    if isinstance(value, dict):
        return {key: plain(it) for key, it in value.items()}
    if isinstance(value, (list, tuple, numpy.ndarray)):
        return [plain(it) for it in value]
    if isinstance(value, Vector):
        return plain(value.toArray())
    return float(f"{value:.12g}") if isinstance(value, float) else value


def defaults(name):
    """Those of the Scala class, whose seeds PySpark replaces."""
    package = module_of(name).__name__.replace("pyspark", "org.apache.spark")
    stage = getattr(spark._jvm, f"{package}.{name}")()
    return {it.name(): stage.getOrDefault(it) if stage.hasDefault(it) else None for it in stage.params()}


def tree(name, params):
    model = create(name, params).fit(tables["small"])
    added = model.transform(tables["probes"]).drop(*tables["probes"].columns)
    answer = {
        "text": re.sub(r"uid ?= ?\w+, ", "", model.toDebugString),
        "importances": model.featureImportances,
        "rows": [row.asDict() for row in added.collect()],
    }
    if name.startswith("GBT"):
        loss = [model.getLossType()] if name == "GBTRegressor" else []
        answer["losses"] = list(model.evaluateEachIteration(tables["small"], *loss))
    return answer


def quality(estimator, evaluator, num_seeds=1):
    models = [create(*estimator).setSeed(1 + i).fit(tables["large"]) for i in range(num_seeds)]
    metrics = [create(*evaluator).evaluate(it.transform(tables["unseen"])) for it in models]
    return {"metrics": metrics, "importances": models[0].featureImportances}


def als(params):
    model = create("ALS", params).fit(tables["ratings"])
    scored = model.transform(tables["unseenRatings"])
    best = model.recommendForAllUsers(3)

    def first(rows):
        return [row.asDict(True) for row in rows.orderBy(rows.columns[0]).take(4)]

    return {
        "users": first(model.userFactors),
        "items": first(model.itemFactors),
        "forUsers": first(best),
        "forItems": first(model.recommendForAllItems(2)),
        "rmse": evaluation.RegressionEvaluator(labelCol="rating").evaluate(scored),
        "types": [it.schema.simpleString() for it in (model.userFactors, best, scored)],
    }


def evaluate(name, params):
    evaluator = create(name, params)
    return [evaluator.evaluate(tables["predictions"]), evaluator.isLargerBetter()]


def tune(name, params):
    tuned = question["tuned"]
    estimator = create(*tuned["estimator"])
    grid = tuning.ParamGridBuilder()
    for key, values in tuned["grid"].items():
        grid.addGrid(estimator.getParam(key), values)
    tuner = create(name, params).setEstimator(estimator).setEstimatorParamMaps(grid.build())
    model = tuner.setEvaluator(create(*tuned["evaluator"])).fit(tables["small"])
    names = ["avgMetrics", "stdMetrics"] if name == "CrossValidator" else ["validationMetrics"]
    best = {key: model.bestModel.getOrDefault(key) for key in tuned["grid"]}
    return {"best": best, **{it: getattr(model, it) for it in names}}


answer = {
    "defaults": [defaults(name) for name in question["classes"]],
    "trees": [tree(*case) for case in question["trees"]],
    "quality": [quality(*case) for case in question["quality"]],
    "als": [als(case) for case in question["als"]],
    "evaluators": [evaluate(*case) for case in question["evaluators"]],
    "tuners": [tune(*case) for case in question["tuners"]],
}
with open("answer.json", "w") as file:
    json.dump(plain(answer), file, allow_nan=False)
