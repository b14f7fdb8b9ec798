import { getHeapStatistics } from 'node:v8';
import { SparkException } from '../../common/errors.ts';
import { megabytes } from '../../common/executor-memory.ts';
import type { TaskResult } from '../../common/protocol/messages.ts';

/** The share of the driver's heap that one job's records may fill. */
const HEAP_SHARE = 0.6;

const ADVICE = 'Save the RDD to files, or use take() or toLocalIterator()';

/** A job's results so far, still encoded. It refuses more than the driver could hold. */
export class JobResults {
  readonly byPartition = new Map<number, TaskResult>();
  readonly #maxBytes: number;
  readonly #maxHeapBytes = HEAP_SHARE * getHeapStatistics().heap_size_limit;
  #bytes = 0;
  #heapBytes = 0;

  constructor(maxResultSize: number) {
    this.#maxBytes = maxResultSize || Infinity;
  }

  add(partition: number, result: TaskResult): void {
    this.byPartition.set(partition, result);
    for (const batch of result.records) this.#bytes += batch.length;
    this.#heapBytes += result.heapBytes;
    const subject = `The results of ${this.byPartition.size} tasks`;
    if (this.#bytes > this.#maxBytes) {
      throw new SparkException(
        `${subject} take ${megabytes(this.#bytes)}, more than spark.driver.maxResultSize (${megabytes(this.#maxBytes)}). ${ADVICE}, or raise the setting.`,
      );
    }
    if (this.#heapBytes > this.#maxHeapBytes) {
      throw new SparkException(
        `${subject} would take about ${megabytes(this.#heapBytes)} as objects, too much for the driver's heap. ${ADVICE}, or raise spark.driver.memory (outside Kubernetes, Node's --max-old-space-size).`,
      );
    }
  }

  clear(): void {
    this.byPartition.clear();
    this.#bytes = 0;
    this.#heapBytes = 0;
  }
}
