import { mkdirSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { type DataFrame, Trigger } from 'kindling';

const SOME_DAY = 1_700_000_000;

/** Adds a file as a careful writer does, whole. `second` is its time, counted from a fixed one. */
export function addFile(folder: string, path: string, text: string, second = 0): void {
  const file = join(folder, path);
  const draft = join(dirname(file), `.${basename(file)}`);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(draft, text);
  utimesSync(draft, SOME_DAY + second, SOME_DAY + second);
  renameSync(draft, file);
}

/** Runs a stream over what has come so far, and gives each batch as its sorted rows. */
export async function batchesOf(
  stream: DataFrame,
  checkpoint: string,
  afterBatch: (batchId: number) => void = () => {},
): Promise<string[]> {
  const batches: string[] = [];
  const query = await stream.writeStream
    .option('checkpointLocation', checkpoint)
    .trigger(Trigger.AvailableNow())
    .foreachBatch(async (batch, batchId) => {
      const rows = (await batch.collect()).map((row) => Object.values(row).map(String).join());
      batches.push(rows.sort().join(' '));
      afterBatch(batchId);
    })
    .start();
  await query.awaitTermination();
  return batches;
}

interface Writing {
  format?: string;
  partitionBy?: string[];
  options?: Record<string, string>;
  checkpoint?: string;
}

/** Runs a stream over what has come so far into files, with its checkpoint beside them. */
export async function streamTo(stream: DataFrame, out: string, writing: Writing = {}) {
  const { format = 'json', partitionBy = [], options, checkpoint = `${out}-checkpoint` } = writing;
  const query = await stream.writeStream
    .format(format)
    .partitionBy(...partitionBy)
    .options({ ...options, checkpointLocation: checkpoint })
    .trigger(Trigger.AvailableNow())
    .start(out);
  await query.awaitTermination();
  return query;
}
