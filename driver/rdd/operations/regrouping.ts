/** Transformations that put partitions together, or divide records among new ones. */
import { KindlingError } from '../../../common/errors.ts';
import type { Operator } from '../../../common/protocol/plan.ts';
import { HashPartitioner } from '../../../common/shared/partitioner.ts';
import { Random } from '../../../common/shared/random.ts';
import { type Call, describeCall } from '../lineage/call.ts';
import { samePlacement } from '../lineage/deferred-partitioner.ts';
import { indices } from '../lineage/job.ts';
import { type AnyPartitioner, type Definition, Lineage } from '../lineage/lineage.ts';
import { shuffled } from '../lineage/shuffle.ts';
import { narrow, values } from './narrow.ts';
import { sliceStart } from './sources.ts';

const CONCAT: Operator = { kind: 'concat' };

/** Computes each partition from the same partition of every input. */
export function sideBySide(
  inputs: Lineage[],
  call: Call,
  operator: Operator,
  partitioner?: AnyPartitioner,
): Lineage {
  const counts = () => inputs.map(({ partitions }) => partitions);
  const isEven = () => new Set(counts()).size === 1;
  const refuse = async () => {
    if (isEven()) return;
    throw new KindlingError(
      `${describeCall(call)} needs RDDs with equal numbers of partitions, but they have ${counts().join(' and ')}.`,
    );
  };
  const definition: Definition = {
    inputs,
    operator,
    plan: () => (isEven() && inputs[0]!.partitions !== undefined ? undefined : refuse),
    count: () => inputs[0]!.partitions,
    recipe: (partition) => ({ inputs: inputs.map((input) => [input, partition]) }),
  };
  return new Lineage(inputs[0]!.engine, call, definition, partitioner);
}

/** Inputs that share a partitioner keep it. */
export function union(inputs: Lineage[], call: Call): Lineage {
  const { engine, partitioner } = inputs[0]!;
  if (partitioner && inputs.every((input) => samePlacement(input.partitioner, partitioner))) {
    return sideBySide(inputs, call, CONCAT, partitioner);
  }
  return new Lineage(engine, call, {
    inputs,
    operator: CONCAT,
    count: () => inputs.reduce((total, { partitions }) => total + partitions!, 0),
    recipe: (partition) => {
      let position = 0;
      while (partition >= inputs[position]!.partitions!)
        partition -= inputs[position++]!.partitions!;
      return { inputs: [[inputs[position]!, partition]] };
    },
  });
}

export function cartesian(left: Lineage, right: Lineage, call: Call): Lineage {
  return new Lineage(left.engine, call, {
    inputs: [left, right],
    operator: { kind: 'cartesian' },
    count: () => left.partitions! * right.partitions!,
    recipe: (partition) => ({
      inputs: [
        [left, Math.floor(partition / right.partitions!)],
        [right, partition % right.partitions!],
      ],
    }),
  });
}

/** Joins runs of neighbouring partitions. */
export function coalesce(input: Lineage, call: Call, most: number): Lineage {
  const count = () => Math.min(most, input.partitions!);
  const start = (partition: number) => sliceStart(input.partitions!, count(), partition);
  return new Lineage(input.engine, call, {
    inputs: [input],
    operator: CONCAT,
    count,
    recipe: (partition) => ({
      inputs: indices(start(partition), start(partition + 1)).map((index) => [input, index]),
    }),
  });
}

/** Deals records out in turn. Each partition starts elsewhere, so that small ones spread too. */
export function repartition(input: Lineage, call: Call, count: number): Lineage {
  const dealer = (partition: number) => {
    let target = new Random(0, partition).below(count);
    return (record: unknown) => [(target = (target + 1) % count), record];
  };
  const dealt = narrow(input, call, { kind: 'map', f: dealer, perPartition: true }, 'changed');
  return values(shuffled(dealt, call, new HashPartitioner(count)), call);
}
