/**
 * Where loops cut their lineage. Only files will do: what a `localCheckpoint()` holds is lost with
 * its executor, and the job with it.
 */
import { executorFolder } from '../../../common/executor-folder.ts';
import { log } from '../../../common/log.ts';
import { graphSettings } from '../../../common/settings/graph.ts';
import { Storage } from '../../../common/storage/storage.ts';
import type { SparkContext } from '../../index.ts';

const temporaryFolders = new WeakMap<SparkContext, string | undefined>();

const settingsOf = (sc: SparkContext) => Object.fromEntries(sc.getConf().getAll());

export function checkpointInterval(sc: SparkContext): number {
  return graphSettings.checkpointInterval.read(settingsOf(sc));
}

/** A folder that every executor can reach, if there is one. */
export function checkpointFolder(sc: SparkContext): string | undefined {
  const chosen = sc.getCheckpointDir();
  if (chosen !== undefined) return chosen;
  if (!temporaryFolders.has(sc)) temporaryFolders.set(sc, newTemporaryFolder(sc));
  return temporaryFolders.get(sc);
}

function newTemporaryFolder(sc: SparkContext): string | undefined {
  if (!sc.master.startsWith('local')) {
    log.warn(
      'A graph algorithm cannot cut its lineage, so its shuffle files pile up until it ends. Call sc.setCheckpointDir() with a folder on S3.',
    );
    return undefined;
  }
  const folder = executorFolder(settingsOf(sc), 'graph-checkpoints');
  sc.addSparkListener({ onApplicationEnd: () => removeCheckpoint(sc, folder) });
  return folder;
}

export async function removeCheckpoint(sc: SparkContext, url: string): Promise<void> {
  const storage = new Storage(settingsOf(sc));
  try {
    await storage.remove(url);
  } finally {
    storage.close();
  }
}
