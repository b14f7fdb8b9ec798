import { checkPartitionCount } from '../../../common/arguments.ts';
import type { Class } from '../../../common/closure/contract.ts';
import type { Aggregator } from '../../../common/protocol/plan.ts';
import type { Captured } from '../../jobs/shipper.ts';
import type { Call } from './call.ts';
import { DeferredPartitioner } from './deferred-partitioner.ts';
import { type AnyPartitioner, type Definition, Lineage, type Recipe } from './lineage.ts';
import type { Plannable, Preparation } from './plan.ts';
import { RddStage } from './rdd-stage.ts';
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
  /** The stage that writes the shuffle. Its files live as long as this object. */
  stage: RddStage | undefined;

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

  get classes(): ReadonlySet<Class> | undefined {
    return this.stage?.code.classes;
  }

  count(): number | undefined {
    const partitioner = DeferredPartitioner.resolved(this.partitioner);
    return (
      partitioner && checkPartitionCount("A partitioner's numPartitions", partitioner.numPartitions)
    );
  }

  plan(): Preparation | undefined {
    const { engine } = this.input;
    // A stage that never finished is captured afresh, since its variables may have been put right.
    const isInUse = this.stage && (engine.actions.count > 1 || this.#shuffle()?.hasBeenComplete);
    if (!isInUse) {
      const code = captureStage(
        this.input,
        { kind: 'shuffle', aggregator: this.#aggregator },
        this.#call,
      );
      this.stage = new RddStage(this.input, this.#call, code);
      this.#placement = undefined;
    }
    return this.#placement ? undefined : async () => this.#publish(this.stage!);
  }

  recipe(): Recipe {
    const version = this.#shuffle()?.version ?? 0;
    return { source: { kind: 'shuffle', shuffle: this.stage!.id, version } };
  }

  #shuffle() {
    return this.input.engine.scheduler.outputs.get(this.stage!.id);
  }

  #publish(stage: RddStage): void {
    if (this.#placement) return;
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
