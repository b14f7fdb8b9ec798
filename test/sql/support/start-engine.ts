import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { setLogLevel } from '../../../common/log.ts';
import { Engine } from '../../../driver/jobs/engine.ts';

/** A cluster that keeps all its files, tables included, in a scratch folder. */
export function startEngine(master: string, settings: Record<string, string> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'kindling-test-'));
  setLogLevel('error');
  const engine = new Engine({
    'spark.master': master,
    'spark.app.id': basename(folder),
    'spark.log.level': 'error',
    'spark.local.dir': join(folder, 'local'),
    'spark.sql.warehouse.dir': join(folder, 'warehouse'),
    ...settings,
  });
  async function stop() {
    await engine.stop();
    rmSync(folder, { recursive: true, force: true });
  }
  return { engine, stop };
}
