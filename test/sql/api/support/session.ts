import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SparkSession } from 'kindling';
import { afterAll } from 'vitest';

/** A session and a scratch folder that last as long as the test file. */
export function sessionForFile(master = 'local[2]') {
  const folder = mkdtempSync(join(tmpdir(), 'kindling-test-'));
  const spark = SparkSession.builder()
    .master(master)
    .config('spark.local.dir', join(folder, 'local'))
    .config('spark.sql.warehouse.dir', join(folder, 'warehouse'))
    .config('spark.log.level', 'error')
    .getOrCreate();
  afterAll(async () => {
    await spark.stop();
    rmSync(folder, { recursive: true, force: true });
  });
  return { spark, folder };
}
