import json
import os
import sys
import time

from pyspark import SparkContext

partitions = int(sys.argv[1])
inputs = sys.argv[2:]


def report(answer, started_at):
    """Prints the line that the benchmark waits for."""
    seconds = time.perf_counter() - started_at
    print("RESULT", json.dumps({"seconds": seconds, "answer": answer}), flush=True)


def benchmark(job):
    """Times `job`, from the moment that both executors have run a task."""
    sc = SparkContext()
    warm = set()
    while len(warm) < 2:
        # An executor forks all its Python workers from one daemon.
        warm.update(sc.parallelize([0, 1], 2).map(lambda _: os.getppid()).collect())

    started_at = time.perf_counter()
    report(job(sc), started_at)
    sc.stop()
