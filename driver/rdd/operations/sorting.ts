import { check, checkPartitionCount } from '../../../common/arguments.ts';
import type { Comparator } from '../../../common/keys/order.ts';
import { KeyRanges, type Partitioner } from '../../../common/shared/partitioner.ts';
import { Random } from '../../../common/shared/random.ts';
import type { Call } from '../lineage/call.ts';
import { DeferredPartitioner } from '../lineage/deferred-partitioner.ts';
import { folding, Job } from '../lineage/job.ts';
import { type AnyPartitioner, Lineage } from '../lineage/lineage.ts';
import { shuffled } from '../lineage/shuffle.ts';
import { partitionBy } from './by-key.ts';
import { checkedComparator } from './comparator.ts';
import { narrow, oneToOne } from './narrow.ts';

const SAMPLES_PER_RANGE = 200;
const MOST_SAMPLES = 1_000_000;
/** For each input partition, since one of them may hold nearly all the keys. */
const LEAST_SAMPLES = 50;

export interface Order<K> {
  compare: Comparator<K>;
  ascending: boolean;
}

export function orderOf<K>(call: Call, compare: Comparator<K>, ascending: boolean): Order<K> {
  check(typeof ascending === 'boolean', 'ascending', ascending, 'true or false');
  return { compare: checkedComparator(call, compare), ascending };
}

/** Some of one partition's keys, evenly drawn, and how many it has in all. */
interface Reservoir<K> {
  keys: K[];
  seen: number;
}

/** Plans the job that samples the keys of `pairs`, to cut them into ranges of about equal size. */
export function planRanges<K>(
  pairs: Lineage,
  call: Call,
  asked: number | undefined,
  order: Order<K>,
) {
  if (asked !== undefined) checkPartitionCount('numPartitions', asked);
  const ranges = () => asked ?? pairs.partitions!;
  const size = () => {
    const total = Math.min(SAMPLES_PER_RANGE * ranges(), MOST_SAMPLES);
    return Math.max(LEAST_SAMPLES, Math.ceil(total / pairs.partitions!));
  };
  const samples = new Lineage(pairs.engine, call, {
    ...oneToOne(pairs, { kind: 'map', f: sampler, perPartition: true }),
    recipe: (partition) => ({
      inputs: [[pairs, partition]],
      data: pairs.engine.shipper.encode([size()]),
    }),
  });
  return () => {
    const job = new Job<Reservoir<K>>(samples, call, KEEP_LAST);
    return async (signal: AbortSignal): Promise<Partitioner<K>> => {
      samples.partitions = pairs.partitions;
      const bounds = ranges() > 1 ? boundsOf(await job.run(signal), ranges(), order.compare) : [];
      return new KeyRanges(bounds, order.compare, order.ascending);
    };
  };
}

/** Answers each pair with the partition's one reservoir, after offering it the key. */
function sampler<K>(partition: number, size: number) {
  const random = new Random(0, partition);
  const reservoir: Reservoir<K> = { keys: [], seen: 0 };
  return (pair: [K, unknown]) => {
    const place = ++reservoir.seen <= size ? reservoir.seen - 1 : random.below(reservoir.seen);
    if (place < size) reservoir.keys[place] = pair[0];
    return reservoir;
  };
}

const KEEP_LAST = folding<unknown, unknown, unknown>(
  () => undefined,
  (_, record) => record,
  (last) => (last ? [last] : []),
);

/** Few distinct keys give fewer ranges than were asked for. */
function boundsOf<K>(reservoirs: Reservoir<K>[], ranges: number, compare: Comparator<K>): K[] {
  const candidates = reservoirs
    .flatMap(({ keys, seen }) => keys.map((key) => ({ key, weight: seen / keys.length })))
    .sort((a, b) => compare(a.key, b.key));
  const count = Math.min(ranges, candidates.length);
  const share = reservoirs.reduce((total, { seen }) => total + seen, 0) / count;
  const bounds: K[] = [];
  let passed = 0;
  for (const { key, weight } of candidates) {
    passed += weight;
    if (bounds.length === count - 1 || passed < share * (bounds.length + 1)) continue;
    if (bounds.length === 0 || compare(key, bounds.at(-1) as K) > 0) bounds.push(key);
  }
  return bounds;
}

export function sortByKey<K>(
  pairs: Lineage,
  call: Call,
  count: number | undefined,
  order: Order<K>,
): Lineage {
  const ranges = new DeferredPartitioner([pairs], planRanges(pairs, call, count, order));
  return narrow(shuffled(pairs, call, ranges), call, { kind: 'sort', ...order }, 'kept');
}

export function sortWithinPartitions<K>(
  pairs: Lineage,
  call: Call,
  partitioner: AnyPartitioner,
  order: Order<K>,
): Lineage {
  return narrow(partitionBy(pairs, call, partitioner), call, { kind: 'sort', ...order }, 'kept');
}
