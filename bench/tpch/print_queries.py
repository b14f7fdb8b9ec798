"""Prints the queries of DuckDB's tpch extension as JSON, by their number."""

import json
from importlib.resources import files

import duckdb

extension = files("duckdb_extension_tpch") / "extensions" / f"v{duckdb.__version__}" / "tpch.duckdb_extension"
duckdb.load_extension(str(extension))
queries = duckdb.sql("SELECT query_nr, query FROM tpch_queries()").fetchall()
print(json.dumps({number: text.strip().rstrip(";") for number, text in queries}))
