import time


def await_executors(spark, count):
    """Waits until `count` executors have registered and run a task, with no Python worker started."""
    status = spark.sparkContext._jsc.sc().statusTracker()
    # The list has the driver too, which in local mode is the one executor.
    listed = 1 if spark.sparkContext.master.startswith("local[") else count + 1
    while len(status.getExecutorInfos()) < listed:
        time.sleep(0.1)
    spark.range(0, count, 1, count).collect()
