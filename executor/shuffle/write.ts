import { preview } from '../../common/arguments.ts';
import { PermanentError } from '../../common/errors.ts';
import type { MapOutputId } from '../../common/protocol/messages.ts';
import type { PairBatch } from '../../common/records/batches.ts';
import type { Partitioner } from '../../common/shared/partitioner.ts';
import { mapOutputPath } from '../layout.ts';
import { moveFile } from '../local-file.ts';
import type { PairSink } from '../operators/pairs.ts';
import type { Workspace } from '../workspace.ts';
import { BucketWriter } from './bucket-writer.ts';

/** Writes one map task's output: a bucket for each partition of the shuffle. */
export class ShuffleWriter implements PairSink {
  readonly #partitioner: Partitioner;
  readonly #partitions: number;
  readonly #buckets: BucketWriter;
  readonly #workspace: Workspace;

  constructor(partitioner: Partitioner, workspace: Workspace) {
    this.#partitioner = partitioner;
    this.#partitions = partitioner.numPartitions;
    this.#buckets = new BucketWriter(this.#partitions, workspace);
    this.#workspace = workspace;
  }

  add({ keys, values }: PairBatch): void {
    this.#workspace.metrics.recordsOut += keys.length;
    for (let i = 0; i < keys.length; i++)
      this.#buckets.add(this.#place(keys[i]), keys[i], values[i]);
  }

  /** Makes the output readable, and returns its digest. */
  publish(id: MapOutputId): number {
    this.#buckets.finish();
    this.#workspace.metrics.shuffleWriteBytes = this.#buckets.file.size;
    moveFile(this.#buckets.file.path, mapOutputPath(this.#workspace.config.folder, id));
    return this.#buckets.digest;
  }

  #place(key: unknown): number {
    const partition = this.#partitioner.getPartition(key);
    if (partition >>> 0 === partition && partition < this.#partitions) return partition;
    throw new PermanentError(
      `The partitioner gave ${preview(partition)} for the key ${preview(key)}. It must give an integer from 0 to ${this.#partitions - 1}.`,
    );
  }
}
