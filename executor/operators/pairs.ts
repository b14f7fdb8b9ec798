import type { Batch, PairBatch } from '../../common/records/batches.ts';
import { asPair } from '../../common/shared/pair.ts';
import { nextBatchLength } from '../memory/size-estimate.ts';

export interface PairSink {
  add(pairs: PairBatch): void;
}

export function unzip(batch: Batch): PairBatch {
  const keys = new Array<unknown>(batch.length);
  const values = new Array<unknown>(batch.length);
  for (let i = 0; i < batch.length; i++) {
    const pair = asPair(batch[i]);
    keys[i] = pair[0];
    values[i] = pair[1];
  }
  return { keys, values };
}

/** Makes `count` records, in batches of a size that suits them. */
export function* inBatches(count: number, recordAt: (index: number) => unknown): Generator<Batch> {
  for (let start = 0, length = 4; start < count;) {
    const batch = new Array<unknown>(Math.min(length, count - start));
    for (let i = 0; i < batch.length; i++) batch[i] = recordAt(start + i);
    start += batch.length;
    length = nextBatchLength(batch);
    yield batch;
  }
}
