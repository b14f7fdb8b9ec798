import type { MapOutputId } from '../../common/protocol/messages.ts';
import type { Attempt, StageSpec } from './events.ts';

export interface MapOutput {
  executor: string;
  attemptId: number;
}

/** Where one shuffle's files are. It outlives the job that wrote them, so later jobs reuse them. */
export class Shuffle {
  readonly id: number;
  readonly outputs: (MapOutput | undefined)[];
  /** The stages that have read it. */
  readonly readers = new Set<number>();
  /** Grows at every change, so that an executor knows when its copy of `outputs` is stale. */
  version = 0;
  missing: number;
  hasBeenComplete = false;
  /** Kept when an output is lost, to compare with its replacement. */
  readonly digests: (number | undefined)[];

  constructor({ id, partitions }: StageSpec) {
    this.id = id;
    this.missing = partitions;
    this.outputs = Array.from({ length: partitions });
    this.digests = Array.from({ length: partitions });
  }
}

/** Every live shuffle's outputs. */
export class MapOutputs {
  /** Hears of each output that is dropped. */
  onLost: (shuffle: number, partition: number) => void = () => {};

  readonly #shuffles = new Map<number, Shuffle>();
  readonly #countByExecutor = new Map<string, number>();

  get(id: number): Shuffle | undefined {
    return this.#shuffles.get(id);
  }

  of(stage: StageSpec): Shuffle {
    let shuffle = this.#shuffles.get(stage.id);
    if (!shuffle) this.#shuffles.set(stage.id, (shuffle = new Shuffle(stage)));
    return shuffle;
  }

  add({ stage, partition, executor, id }: Attempt, digest: number): void {
    const shuffle = this.of(stage);
    shuffle.digests[partition] = digest;
    this.#place(shuffle, partition, { executor, attemptId: id });
  }

  move({ shuffle: id, attemptId }: MapOutputId, executor: string): void {
    const shuffle = this.#shuffles.get(id);
    const partition = shuffle?.outputs.findIndex((output) => output?.attemptId === attemptId) ?? -1;
    if (shuffle && partition >= 0) this.#place(shuffle, partition, { executor, attemptId });
  }

  /** Returns whether anything was dropped. */
  drop(id: number, isLost: (output: MapOutput) => boolean): boolean {
    const shuffle = this.#shuffles.get(id);
    if (!shuffle) return false;
    const before = shuffle.missing;
    shuffle.outputs.forEach((output, partition) => {
      if (!output || !isLost(output)) return;
      this.#place(shuffle, partition, undefined);
      this.onLost(id, partition);
    });
    return shuffle.missing > before;
  }

  /** Drops what an executor wrote in attempts older than `before`, and says whether it had any. */
  dropExecutor(executor: string, before = Infinity): boolean {
    if (!this.holdsAny(executor)) return false;
    const isLost = (output: MapOutput) => output.executor === executor && output.attemptId < before;
    return [...this.#shuffles.keys()].filter((id) => this.drop(id, isLost)).length > 0;
  }

  release(id: number): void {
    this.drop(id, () => true);
    this.#shuffles.delete(id);
  }

  holdsAny(executor: string): boolean {
    return this.#countByExecutor.has(executor);
  }

  heldBy(executor: string): MapOutputId[] {
    return [...this.#shuffles.values()].flatMap(({ id, outputs }) =>
      outputs.flatMap((output) =>
        output?.executor === executor ? [{ shuffle: id, attemptId: output.attemptId }] : [],
      ),
    );
  }

  #place(shuffle: Shuffle, partition: number, output: MapOutput | undefined): void {
    const previous = shuffle.outputs[partition];
    if (previous) this.#count(previous.executor, -1);
    if (output) this.#count(output.executor, 1);
    shuffle.missing += Number(!output) - Number(!previous);
    shuffle.outputs[partition] = output;
    shuffle.hasBeenComplete ||= shuffle.missing === 0;
    shuffle.version++;
  }

  #count(executor: string, change: number): void {
    const count = (this.#countByExecutor.get(executor) ?? 0) + change;
    if (count > 0) this.#countByExecutor.set(executor, count);
    else this.#countByExecutor.delete(executor);
  }
}
