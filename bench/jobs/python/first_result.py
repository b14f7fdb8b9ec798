import time
from operator import add

from harness import report
from pyspark import SparkContext

sc = SparkContext()
started_at = time.perf_counter()
sum_of_squares = sc.parallelize(range(1, 1001), 2).map(lambda n: n * n).reduce(add)
report([sum_of_squares], started_at)
sc.stop()
