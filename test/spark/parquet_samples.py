"""Writes the Parquet files of test/sql/sources/fixtures, as Spark lays them out."""

import glob
import shutil
import tempfile

EVERY_TYPE = """
SELECT id AS l, CAST(id AS TINYINT) AS b, CAST(id AS SMALLINT) AS s, CAST(id AS INT) AS i,
  CAST(id / 4 AS FLOAT) AS f, id / 3 AS d, id = 1 AS y, CAST(id / 8 AS DECIMAL(5,3)) AS d5,
  CAST(-id / 8 AS DECIMAL(15,3)) AS d15, CAST(-id * 1e20 AS DECIMAL(30,2)) AS d30,
  concat('é', id) AS `a "b".c`, X'00ff' AS bytes, DATE'1969-12-31' AS day,
  TIMESTAMP'1969-12-31 12:00:00.000001' AS instant, TIMESTAMP_NTZ'2021-03-14 02:30:00' AS wall,
  INTERVAL '1-2' YEAR TO MONTH AS months, INTERVAL '3 04' DAY TO HOUR AS hours,
  IF(id = 0, NULL, named_struct('x', id, 'at', named_struct('t', TIMESTAMP'2020-01-01'))) AS nested,
  IF(id = 0, NULL, array(named_struct('only', id))) AS structs, array(array(id), array()) AS lists,
  array(id, NULL) AS holes, IF(id = 0, NULL, map('k', named_struct('v', id), 'n', NULL)) AS entries
FROM range(3)
"""

OLD_TIMES = """
SELECT CAST(t AS DATE) AS day, CAST(t AS TIMESTAMP) AS instant, array(CAST(t AS DATE)) AS days
FROM VALUES ('0001-01-01 00:00:00'), ('1000-03-01 12:00:00'), ('1582-10-04 23:59:59'),
  ('1582-10-15 00:00:00'), ('1850-06-01 08:00:00'), ('2020-01-01 00:00:00'), (NULL) AS v(t)
"""

LEGACY_CALENDAR = {"datetimeRebaseModeInWrite": "LEGACY", "int96RebaseModeInWrite": "LEGACY"}

SAMPLES = {
    "every-type": (EVERY_TYPE, {}),
    "legacy-format": (EVERY_TYPE, {"writeLegacyFormat": "true", "outputTimestampType": "TIMESTAMP_MILLIS"}),
    "old-times": (OLD_TIMES, {"outputTimestampType": "TIMESTAMP_MICROS"}),
    "legacy-int96": (OLD_TIMES, LEGACY_CALENDAR),
    "legacy-micros": (OLD_TIMES, {**LEGACY_CALENDAR, "outputTimestampType": "TIMESTAMP_MICROS"}),
}


def write_samples(spark, folder):
    for name, (sql, settings) in SAMPLES.items():
        session = spark.newSession()
        session.conf.set("spark.sql.session.timeZone", "America/Los_Angeles")
        for key, value in settings.items():
            session.conf.set(f"spark.sql.parquet.{key}", value)
        with tempfile.TemporaryDirectory() as scratch:
            session.sql(sql).coalesce(1).write.parquet(f"{scratch}/out")
            shutil.copy(glob.glob(f"{scratch}/out/*.parquet")[0], f"{folder}/{name}.parquet")


if __name__ == "__main__":
    from sql_answers import start_spark

    write_samples(start_spark(), "test/sql/sources/fixtures")
