import { PermanentError } from '../../common/errors.ts';
import { megabytes, MB } from '../../common/executor-memory.ts';
import type { Batches } from '../../common/records/batches.ts';
import { encodeBatch } from '../../common/records/codec.ts';
import { engineSettings } from '../../common/settings/engine.ts';
import { estimateSize } from '../memory/size-estimate.ts';
import type { Workspace } from '../workspace.ts';

/** A task's result is one message, which the slot, its executor and the driver each hold whole. */
const LARGEST_RESULT = 1024 * MB;

/** Encodes up to `limit` records for the driver. */
export async function encodeResult(batches: Batches, workspace: Workspace, limit = Infinity) {
  const maxResultSize = engineSettings.maxResultSize.read(workspace.config.settings) || Infinity;
  const records: Uint8Array[] = [];
  let encodedBytes = 0;
  let heapBytes = 0;
  for await (const whole of batches) {
    const batch = whole.length > limit ? whole.slice(0, limit) : whole;
    const encoded = encodeBatch(batch, workspace.classes);
    records.push(encoded);
    encodedBytes += encoded.length;
    heapBytes += estimateSize(batch);
    if (encodedBytes > maxResultSize) {
      throw new PermanentError(
        `One partition's result is larger than spark.driver.maxResultSize (${megabytes(maxResultSize)}). Save the RDD to files, use take() or toLocalIterator(), or raise the setting.`,
      );
    }
    if (encodedBytes > LARGEST_RESULT) {
      throw new PermanentError(
        `One partition's result is larger than ${megabytes(LARGEST_RESULT)}, the most that a task can return. Use more partitions.`,
      );
    }
    workspace.metrics.recordsOut += batch.length;
    workspace.metrics.resultBytes += encoded.length;
    limit -= batch.length;
    if (limit === 0) break;
  }
  return { records, heapBytes };
}
