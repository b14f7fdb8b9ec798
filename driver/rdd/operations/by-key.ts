/** Transformations that bring equal keys together. */
import { check } from '../../../common/arguments.ts';
import type { Aggregator, JoinSides } from '../../../common/protocol/plan.ts';
import { engineSettings } from '../../../common/settings/engine.ts';
import { copyOf } from '../../../common/shared/copy.ts';
import { HashPartitioner, Partitioner } from '../../../common/shared/partitioner.ts';
import type { Call } from '../lineage/call.ts';
import { hashLike, samePlacement } from '../lineage/deferred-partitioner.ts';
import type { AnyPartitioner, Lineage } from '../lineage/lineage.ts';
import { shuffled } from '../lineage/shuffle.ts';
import type { Aggregation } from '../types.ts';
import { keys, narrow, step } from './narrow.ts';
import { sideBySide } from './regrouping.ts';

export const INNER: JoinSides = { left: false, right: false };
export const LEFT_OUTER: JoinSides = { left: true, right: false };
export const RIGHT_OUTER: JoinSides = { left: false, right: true };
export const FULL_OUTER: JoinSides = { left: true, right: true };

/** The partitioner that the user asked for, or else the one that Spark would choose. */
export function partitionerFor(
  asked: number | AnyPartitioner | undefined,
  ...inputs: Lineage[]
): AnyPartitioner {
  if (typeof asked === 'number') return new HashPartitioner(asked);
  if (asked === undefined) return defaultPartitioner(inputs);
  check(asked instanceof Partitioner, 'The partitioner', asked, 'a number or a Partitioner');
  return asked;
}

/** An input's own partitioner saves a shuffle, unless it has under a tenth of the partitions. */
function defaultPartitioner(inputs: Lineage[]): AnyPartitioner {
  const { engine } = inputs[0]!;
  const parallelism = engineSettings.parallelism.read(engine.settings);
  const widestFirst = inputs.toSorted((a, b) => (b.partitions ?? 0) - (a.partitions ?? 0));
  const placed = widestFirst.find(({ partitioner }) => partitioner);
  if (placed) {
    const own = placed.partitions ?? Infinity;
    const widest = widestFirst[0]!.partitions ?? 0;
    // Files that are not listed yet may be many, and must not be left to fewer tasks than cores.
    const mayStarve =
      own < engine.parallelism && inputs.some(({ partitions }) => partitions === undefined);
    if (!mayStarve && (own * 10 > widest || own >= (parallelism ?? widest)))
      return placed.partitioner!;
  }
  return parallelism ? new HashPartitioner(parallelism) : hashLike(inputs);
}

export function partitionBy(input: Lineage, call: Call, partitioner: AnyPartitioner): Lineage {
  return samePlacement(input.partitioner, partitioner) ? input : shuffled(input, call, partitioner);
}

export function combineByKey(
  input: Lineage,
  call: Call,
  aggregator: Aggregator,
  partitioner: AnyPartitioner,
  mapSideCombine = true,
): Lineage {
  const combined = mapSideCombine && !samePlacement(input.partitioner, partitioner);
  const placed = combined
    ? shuffled(input, call, partitioner, aggregator)
    : partitionBy(input, call, partitioner);
  return narrow(placed, call, { kind: 'combine', aggregator, combined }, 'kept');
}

export function reduceByKey<V>(
  input: Lineage,
  call: Call,
  f: (a: V, b: V) => V,
  partitioner: AnyPartitioner,
): Lineage {
  // `f` may change its first argument, which must not be a record that the cache owns.
  const aggregator = { createCombiner: copyOf, mergeValue: f, mergeCombiners: f };
  return combineByKey(input, call, aggregator, partitioner);
}

export function aggregateByKey<V, U>(
  input: Lineage,
  call: Call,
  [zeroValue, seqOp, combOp]: Aggregation<V, U>,
  partitioner: AnyPartitioner,
): Lineage {
  const zero = copyOf(zeroValue);
  const createCombiner = (value: V) => seqOp(copyOf(zero), value);
  const aggregator = { createCombiner, mergeValue: seqOp, mergeCombiners: combOp };
  return combineByKey(
    input,
    { ...call, shipped: [...call.shipped, zeroValue] },
    aggregator,
    partitioner,
  );
}

/** Gives `[key, values]` for one input, and `[key, [values, values…]]` for several. */
export function group(inputs: Lineage[], call: Call, partitioner: AnyPartitioner): Lineage {
  const placed = inputs.map((input) => partitionBy(input, call, partitioner));
  return sideBySide(placed, call, { kind: 'group' }, partitioner);
}

export function join(
  inputs: [Lineage, Lineage],
  call: Call,
  keep: JoinSides,
  partitioner: AnyPartitioner,
): Lineage {
  const placed = inputs.map((input) => partitionBy(input, call, partitioner));
  return sideBySide(placed, call, { kind: 'join', keep }, partitioner);
}

const asKeys = (input: Lineage, call: Call) => step(input, call, 'map', (record) => [record, true]);

/** One `[key, true]` for each key. Joining with these never has to hold a large group. */
function keySet(pairs: Lineage, call: Call, partitioner: AnyPartitioner): Lineage {
  return reduceByKey(pairs, call, () => true, partitioner);
}

export function distinct(input: Lineage, call: Call, count: number | undefined): Lineage {
  const partitioner = count === undefined ? hashLike([input]) : new HashPartitioner(count);
  return keys(keySet(asKeys(input, call), call, partitioner), call);
}

export function intersection(
  a: Lineage,
  b: Lineage,
  call: Call,
  asked: number | AnyPartitioner | undefined,
): Lineage {
  const [left, right] = [asKeys(a, call), asKeys(b, call)];
  const partitioner = partitionerFor(asked, left, right);
  const sets: [Lineage, Lineage] = [
    keySet(left, call, partitioner),
    keySet(right, call, partitioner),
  ];
  return keys(join(sets, call, INNER, partitioner), call);
}

export function subtractByKey(
  pairs: Lineage,
  other: Lineage,
  call: Call,
  asked: number | AnyPartitioner | undefined,
): Lineage {
  const partitioner = partitionerFor(asked ?? pairs.partitioner ?? hashLike([pairs]));
  const unwanted = keySet(
    step(other, call, 'mapValues', () => true),
    call,
    partitioner,
  );
  const joined = join([pairs, unwanted], call, LEFT_OUTER, partitioner);
  return step(joined, call, 'flatMapValues', (sides: unknown[]) => (sides[1] ? [] : [sides[0]]));
}

export function subtract(
  a: Lineage,
  b: Lineage,
  call: Call,
  asked: number | AnyPartitioner | undefined,
): Lineage {
  return keys(subtractByKey(asKeys(a, call), asKeys(b, call), call, asked), call);
}

/** `[key, count]` for each key. */
export function countKeys(input: Lineage, call: Call, of: 'records' | 'pairs'): Lineage {
  const ones =
    of === 'pairs'
      ? step(input, call, 'mapValues', () => 1)
      : step(input, call, 'map', (record) => [record, 1]);
  return reduceByKey(ones, call, (a: number, b: number) => a + b, defaultPartitioner([ones]));
}
