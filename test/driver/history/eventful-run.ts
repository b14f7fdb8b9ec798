import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type SparkSession, TaskContext } from 'kindling';
import { expect } from 'vitest';

/**
 * Makes every kind of event: shuffles, a skipped stage, a retried task, a failed job, a lost
 * executor, a cache and SQL. It needs `local-cluster` with one executor. It gives the RDD that is
 * still cached, which would be unpersisted if nothing held it.
 */
export async function runEventfully(spark: SparkSession, folder: string) {
  const sc = spark.sparkContext;
  const sumsOf = (partitions: number) =>
    sc
      .range(0, 100, 1, partitions)
      .map((n): [number, number] => [n % 5, n])
      .reduceByKey((a, b) => a + b, 2);

  const marker = join(folder, 'killed');
  await sumsOf(2).foreach(() => {
    if (existsSync(marker)) return;
    writeFileSync(marker, '');
    process.kill(-process.ppid, 'SIGKILL');
  });

  const sums = sumsOf(3);
  await sums.collect();
  await sums.count();

  await sc.range(0, 2, 1, 2).foreach((n) => {
    if (n === 1 && TaskContext.get()!.attemptNumber() === 0) throw new Error('only at first');
  });
  const failing = sc.range(0, 1, 1, 1).foreach(() => {
    throw new RangeError('always');
  });
  await expect(failing).rejects.toThrow('always');

  const kept = sc.range(0, 1000, 1, 2).setName('kept').cache();
  await kept.count();
  const dropped = sc.range(0, 10, 1, 1).cache();
  await dropped.count();
  dropped.unpersist();

  const query = 'SELECT /*+ REPARTITION(2) */ id % 3, count(*) FROM range(0, 99, 1, 2) GROUP BY 1';
  await spark.sql(query).collect();
  await expect(spark.sql("SELECT raise_error('no') FROM range(1)").collect()).rejects.toThrow('no');
  return kept;
}
