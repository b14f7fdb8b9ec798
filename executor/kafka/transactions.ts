import type { Batch } from './batch-reader.ts';
import type { AbortedTransaction } from './fetch.ts';

/**
 * The batches of one fetch that hold data and were not aborted. A producer has one transaction
 * open at a time, so an aborted one lasts from its first offset to that producer's next marker.
 */
export function visibleBatches(batches: Batch[], aborted: AbortedTransaction[]): Batch[] {
  const coming = aborted.toSorted((a, b) => b.firstOffset - a.firstOffset);
  const aborting = new Set<bigint>();
  return batches.filter(({ end, producerId, isControl, isTransactional }) => {
    while (coming.length > 0 && coming.at(-1)!.firstOffset < end) {
      aborting.add(coming.pop()!.producerId);
    }
    if (isControl) aborting.delete(producerId);
    return !isControl && !(isTransactional && aborting.has(producerId));
  });
}
