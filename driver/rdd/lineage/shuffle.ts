import { checkPartitionCount } from '../../../common/arguments.ts';
import type { Class } from '../../../common/closure/contract.ts';
import type { Aggregator } from '../../../common/protocol/plan.ts';
import type { Captured } from '../../jobs/shipper.ts';
import type { Call } from './call.ts';
import { DeferredPartitioner } from './deferred-partitioner.ts';
import { type AnyPartitioner, type Definition, Lineage, type Recipe } from './lineage.ts';
import type { Plannable, Planning, Preparation } from './plan.ts';
import { RddStage } from './rdd-stage.ts';
import { Snapshot } from './snapshot.ts';
import { captureStage } from './stage-code.ts';

/** The pairs of `input`, moved to the partitions that `partitioner` gives their keys. */
export function shuffled(
  input: Lineage,
  call: Call,
  partitioner: AnyPartitioner,
  aggregator?: Aggregator,
): Lineage {
  return new Lineage(
    input.engine,
    call,
    new Exchange(input, call, partitioner, aggregator),
    partitioner,
  );
}

class Exchange implements Definition {
  readonly input: Lineage;
  readonly partitioner: AnyPartitioner;
  readonly after: Plannable[];

  readonly #snapshot = new Snapshot<RddStage>();
  readonly #call: Call;
  readonly #aggregator: Aggregator | undefined;
  /** Set once the stage is published. */
  #placement: Captured | undefined;

  constructor(
    input: Lineage,
    call: Call,
    partitioner: AnyPartitioner,
    aggregator: Aggregator | undefined,
  ) {
    this.input = input;
    this.partitioner = partitioner;
    this.after = partitioner instanceof DeferredPartitioner ? [partitioner] : [];
    this.#call = call;
    this.#aggregator = aggregator;
  }

  get exchange(): this {
    return this;
  }

  /** The stage that writes the shuffle. Its files live as long as that object. */
  get stage(): RddStage | undefined {
    return this.#snapshot.code;
  }

  get classes(): ReadonlySet<Class> | undefined {
    return this.stage?.code.classes;
  }

  count(): number | undefined {
    const partitioner = DeferredPartitioner.resolved(this.partitioner);
    return (
      partitioner && checkPartitionCount("A partitioner's numPartitions", partitioner.numPartitions)
    );
  }

  plan({ signal }: Planning): Preparation | undefined {
    const stage = this.#snapshot.refresh(signal, this.#shuffle()?.hasBeenComplete ?? false, () => {
      const sink = { kind: 'shuffle', aggregator: this.#aggregator } as const;
      const code = captureStage(this.input, sink, this.#call);
      this.#placement = undefined;
      return new RddStage(this.input, this.#call, code);
    });
    return this.#placement ? undefined : async () => this.#publish(stage);
  }

  recipe(): Recipe {
    const version = this.#shuffle()?.version ?? 0;
    return { source: { kind: 'shuffle', shuffle: this.stage!.id, version } };
  }

  #shuffle() {
    return this.stage && this.input.engine.scheduler.outputs.get(this.stage.id);
  }

  #publish(stage: RddStage): void {
    if (this.#placement || stage !== this.stage) return;
    const { shipper, resources, cleaner } = this.input.engine;
    const { method, site } = this.#call;
    const value = DeferredPartitioner.resolved(this.partitioner);
    this.#placement = shipper.capture([{ value, label: `the partitioner of ${method}()`, site }]);
    resources.publish('stage', stage.id, {
      code: stage.code.shipment,
      partitioner: this.#placement.shipment,
    });
    cleaner.watch(stage, { kind: 'stage', id: stage.id });
  }
}
