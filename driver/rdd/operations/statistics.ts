import { check, checkInteger } from '../../../common/arguments.ts';
import { KindlingError } from '../../../common/errors.ts';
import { HyperLogLog } from '../../../common/shared/hyper-log-log.ts';
import { asNumber, StatCounter } from '../../../common/shared/stat-counter.ts';
import type { Call } from '../lineage/call.ts';
import type { Lineage } from '../lineage/lineage.ts';
import { aggregate } from './folding.ts';

const MAX_BUCKETS = 1_000_000;

export function sum(lineage: Lineage, call: Call): Promise<number> {
  const add = (total: number, record: unknown) => total + asNumber(record);
  return aggregate(lineage, call, [0, add, add]);
}

export function stats(lineage: Lineage, call: Call): Promise<StatCounter> {
  const add = (counter: StatCounter, record: unknown) => counter.merge(asNumber(record));
  return aggregate(lineage, call, [new StatCounter(), add, (a, b) => a.merge(b)]);
}

export async function countApproxDistinct(
  lineage: Lineage,
  call: Call,
  relativeSD: number,
): Promise<number> {
  check(relativeSD >= 0.0005 && relativeSD <= 1, 'relativeSD', relativeSD, 'from 0.0005 to 1');
  const sketch = new HyperLogLog(HyperLogLog.precisionFor(relativeSD));
  const merged = await aggregate(lineage, call, [
    sketch,
    (total, record) => total.add(record),
    (a, b) => a.merge(b),
  ]);
  return merged.estimate();
}

/** Each bucket holds its lower edge, and the last its upper edge too. Other values are left out. */
export async function histogram(
  lineage: Lineage,
  call: Call,
  edges: readonly number[],
): Promise<number[]> {
  const rises = (edge: number, i: number) =>
    typeof edge === 'number' && edge >= (edges[i - 1] ?? edge);
  const isValid = Array.isArray(edges) && edges.length >= 2 && edges.every(rises);
  check(isValid, 'The buckets', edges, 'a count, or two or more edges in rising order');
  const tally = (counts: number[], record: unknown) => {
    const value = asNumber(record);
    if (!(value >= edges[0]! && value <= edges.at(-1)!)) return counts;
    let low = 0;
    for (let high = counts.length - 1; low < high;) {
      const middle = (low + high + 1) >>> 1;
      if (edges[middle]! <= value) low = middle;
      else high = middle - 1;
    }
    counts[low]!++;
    return counts;
  };
  const zero = Array<number>(edges.length - 1).fill(0);
  return aggregate(lineage, call, [zero, tally, (a, b) => a.map((count, i) => count + b[i]!)]);
}

export async function evenHistogram(
  lineage: Lineage,
  call: Call,
  buckets: number,
): Promise<[edges: number[], counts: number[]]> {
  check(
    checkInteger('The bucket count', buckets, 1) <= MAX_BUCKETS,
    'The bucket count',
    buckets,
    `at most ${MAX_BUCKETS}`,
  );
  const { min, max } = await stats(lineage, call);
  if (!Number.isFinite(min) || !Number.isFinite(max)) {
    throw new KindlingError(
      'histogram() cannot choose buckets for an RDD that is empty, or that holds NaN or Infinity. Pass the edges.',
    );
  }
  const inner = Array.from(
    { length: min === max ? 1 : buckets },
    (_, i) => min + (i * (max - min)) / buckets,
  );
  const edges = [...inner, max];
  return [edges, await histogram(lineage, call, edges)];
}
