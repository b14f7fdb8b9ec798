// Prints what 2,000 batches with a watermark leave behind, and what a small batch costs beside much state.
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MemoryStream, SparkSession } from 'kindling';
import { window } from 'kindling/functions';
import { residentMiB } from './resident.ts';

const BATCHES = 2000;
const REPORT_EVERY = 500;
const STATE_SIZES = [5000, 5_000_000];
const BATCH_SIZES = [100, 10_000];

const folder = mkdtempSync(join(tmpdir(), 'kindling-state-'));
const spark = SparkSession.builder().master('local-cluster[1,1,1024]').getOrCreate();
const pids = await spark.sparkContext
  .range(1)
  .map(() => [process.pid, process.ppid])
  .first();

function storedKiB(root: string): number {
  const entries = readdirSync(root, { recursive: true, encoding: 'utf8' }).map((path) =>
    statSync(join(root, path)),
  );
  return Math.round(
    entries.reduce((sum, entry) => sum + (entry.isFile() ? entry.size : 0), 0) / 1024,
  );
}

async function longRun(): Promise<object[]> {
  const checkpoint = join(folder, 'long');
  const rows: object[] = [];
  const query = await spark.readStream
    .format('rate-micro-batch')
    .options({ rowsPerBatch: 1000, startTimestamp: 1.7e12 })
    .load()
    .selectExpr('timestamp', 'value % 200 AS key')
    .withWatermark('timestamp', '10 seconds')
    .groupBy(window('timestamp', '5 seconds'), 'key')
    .count()
    .writeStream.option('checkpointLocation', checkpoint)
    .foreachBatch(async (_, id) => {
      if (id === 0 || id % REPORT_EVERY !== 0) return;
      rows.push({
        batches: id,
        'driver MiB': residentMiB(process.pid),
        'executor MiB': residentMiB(pids[1]),
        'slot MiB': residentMiB(pids[0]),
        'checkpoint KiB': storedKiB(checkpoint),
        'rows of state': query.lastProgress!.stateOperators[0]!.numRowsTotal,
      });
      if (id === BATCHES) await query.stop();
    })
    .start();
  await query.awaitTermination();
  return rows;
}

/** The mean time of batches of keys that are scattered over the whole state. */
async function smallBatches(keys: number): Promise<object> {
  const input = new MemoryStream<{ start: number; count: number; step: number }>(
    spark,
    'start bigint, count bigint, step bigint',
  );
  const query = await input
    .toDF()
    .selectExpr('start', 'step', 'explode(sequence(0, count - 1)) AS i')
    .selectExpr(`concat('user-', (start + i * step) % ${keys}) AS key`)
    .groupBy('key')
    .count()
    .writeStream.outputMode('update')
    .format('noop')
    .option('checkpointLocation', join(folder, `keys-${keys}`))
    .start();
  const timed = async (batches: number, count: number, step: number) => {
    const started = performance.now();
    for (let batch = 0; batch < batches; batch++) {
      input.addData({ start: batch * count * step, count, step });
      await query.processAllAvailable();
    }
    return Math.round((performance.now() - started) / batches);
  };
  await timed(10, keys / 10, 1);
  const row: Record<string, number> = {
    'keys of state': query.lastProgress!.stateOperators[0]!.numRowsTotal,
  };
  for (const size of BATCH_SIZES) row[`ms for ${size} rows`] = await timed(50, size, 7919);
  await query.stop();
  return { ...row, 'slot MiB': residentMiB(pids[0]) };
}

console.table(await longRun());
const costs = [];
for (const keys of STATE_SIZES) costs.push(await smallBatches(keys));
console.table(costs);
await spark.stop();
rmSync(folder, { recursive: true });
