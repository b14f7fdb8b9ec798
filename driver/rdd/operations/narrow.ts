/** Transformations that compute each partition from the same partition of one input. */
import type { Operator, Step } from '../../../common/protocol/plan.ts';
import { asPair } from '../../../common/shared/pair.ts';
import type { Call } from '../lineage/call.ts';
import { COUNT, indices, Job } from '../lineage/job.ts';
import { type Definition, Lineage } from '../lineage/lineage.ts';
import { Once } from '../lineage/plan.ts';

/** Whether an operation leaves every record's key alone, so that the partitioner still holds. */
export type Keys = 'kept' | 'changed';

export function oneToOne(input: Lineage, operator: Operator): Definition {
  return {
    inputs: [input],
    operator,
    count: () => input.partitions,
    recipe: (partition) => ({ inputs: [[input, partition]] }),
  };
}

export function narrow(input: Lineage, call: Call, operator: Operator, keys: Keys): Lineage {
  const partitioner = keys === 'kept' ? input.partitioner : undefined;
  return new Lineage(input.engine, call, oneToOne(input, operator), partitioner);
}

export function step<In>(
  input: Lineage,
  call: Call,
  kind: Step['kind'],
  f: (record: In) => unknown,
): Lineage {
  return narrow(
    input,
    call,
    { kind, f },
    kind === 'map' || kind === 'flatMap' ? 'changed' : 'kept',
  );
}

export function keys(pairs: Lineage, call: Call): Lineage {
  return step(pairs, call, 'map', (pair: unknown) => asPair(pair)[0]);
}

export function values(pairs: Lineage, call: Call): Lineage {
  return step(pairs, call, 'map', (pair: unknown) => asPair(pair)[1]);
}

/**
 * A step whose function is made from something that the driver works out for each partition.
 * `survey` captures at once any job that it needs, and returns the work.
 */
export function surveyedStep<Data, In>(
  input: Lineage,
  call: Call,
  kind: Step['kind'],
  survey: () => (signal: AbortSignal) => Promise<Data[]>,
  make: (partition: number, data: Data) => (record: In) => unknown,
  keys: Keys,
): Lineage {
  const { engine } = input;
  const once = new Once();
  let encoded: Uint8Array[] = [];
  const definition: Definition = {
    ...oneToOne(input, { kind, f: make, perPartition: true }),
    recipe: (partition) => ({ inputs: [[input, partition]], data: encoded[partition] }),
    plan: () =>
      once.plan(() => {
        const work = survey();
        return async (signal) => {
          encoded = (await work(signal)).map((data) => engine.shipper.encode([data]));
        };
      }),
  };
  return new Lineage(engine, call, definition, keys === 'kept' ? input.partitioner : undefined);
}

export function zipWithIndex(input: Lineage, call: Call): Lineage {
  const firstIndices = () => {
    const job = new Job<number>(input, call, COUNT);
    return async (signal: AbortSignal) => {
      const sizes = await job.run(signal, { partitions: indices(0, input.partitions! - 1) });
      let total = 0;
      return [0, ...sizes.map((size) => (total += size))];
    };
  };
  const numbering = (_: number, next: number) => (record: unknown) => [record, next++];
  return surveyedStep(input, call, 'map', firstIndices, numbering, 'changed');
}

export function zipWithUniqueId(input: Lineage, call: Call): Lineage {
  const strides = () => async () => Array<number>(input.partitions!).fill(input.partitions!);
  const numbering = (partition: number, stride: number) => {
    let position = 0;
    return (record: unknown) => [record, partition + stride * position++];
  };
  return surveyedStep(input, call, 'map', strides, numbering, 'changed');
}

export function foreachPartition(
  input: Lineage,
  call: Call,
  f: (records: never) => unknown,
): Lineage {
  const visit = async (_: number, records: never) => {
    const result = await f(records);
    // A generator does nothing until it is read.
    if (Object.prototype.toString.call(result).endsWith('Generator]')) {
      for await (const _ of result as AsyncIterable<unknown>);
    }
    return [];
  };
  return narrow(input, call, { kind: 'mapPartitions', f: visit }, 'changed');
}
