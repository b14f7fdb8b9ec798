import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { compareKeys, type Dataset, type SparkSession } from 'kindling';
import { afterEach } from 'vitest';

export function stopQueriesAfterEach(spark: SparkSession) {
  afterEach(async () => {
    await Promise.all(spark.streams.active.map((query) => query.stop()));
    spark.streams.resetTerminated();
  });
}

export const sorted = <T>(rows: T[]) => rows.toSorted(compareKeys);

/** A writer whose batches end up in `batches`, by their numbers, each sorted. */
export function recorded<T>(stream: Dataset<T>, mode, checkpointLocation?: string) {
  const batches = new Map<number, T[]>();
  const writer = stream.writeStream
    .outputMode(mode)
    .options({ checkpointLocation })
    .foreachBatch(async (batch, id) => batches.set(id, sorted(await batch.collect())));
  return { writer, batches, latest: () => [...batches.values()].at(-1) };
}

/** Every file below a folder, with its content. */
export function contentsOf(folder: string): Record<string, string> {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  return Object.fromEntries(
    paths
      .filter((path) => statSync(join(folder, path)).isFile())
      .map((path) => [path, readFileSync(join(folder, path), 'latin1')]),
  );
}
