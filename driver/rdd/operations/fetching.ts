/** Actions that bring records to the driver. */
import { AsyncResource } from 'node:async_hooks';
import { checkInteger } from '../../../common/arguments.ts';
import { KindlingError } from '../../../common/errors.ts';
import { KeyTable } from '../../../common/keys/key-table.ts';
import { type Comparator, keysEqual } from '../../../common/keys/order.ts';
import type { Sink } from '../../../common/protocol/plan.ts';
import { asPair } from '../../../common/shared/pair.ts';
import { Random } from '../../../common/shared/random.ts';
import { Smallest } from '../../../common/shared/smallest.ts';
import type { Call } from '../lineage/call.ts';
import { COUNT, folding, gather, indices, Job, runAction } from '../lineage/job.ts';
import type { Lineage } from '../lineage/lineage.ts';
import { planAll } from '../lineage/plan.ts';
import { step } from './narrow.ts';
import { type Drawing, sample } from './sampling.ts';

const COLLECT: Sink = { kind: 'collect' };

/** Each round of `take` scans at most this many times the partitions of all rounds before. */
const SCALE_UP = 4;

export function emptyError({ method }: Call): KindlingError {
  return new KindlingError(`${method}() needs at least one record, but the RDD is empty.`);
}

export function collect<T>(lineage: Lineage, call: Call): Promise<T[]> {
  return gather(lineage, call, COLLECT);
}

/** Keys that are equal by value make one entry. */
export async function collectAsMap<K, V>(pairs: Lineage, call: Call): Promise<Map<K, V>> {
  const records = (await collect(pairs, call)).map(asPair) as [K, V][];
  const table = new KeyTable<K>();
  return new Map(records.map(([key, value]) => [table.keys[table.add(key)] as K, value]));
}

export async function count(lineage: Lineage, call: Call): Promise<number> {
  const counts = await gather<number>(lineage, call, COUNT);
  return counts.reduce((a, b) => a + b, 0);
}

export async function take<T>(lineage: Lineage, call: Call, wanted: number): Promise<T[]> {
  if (checkInteger(`The count of ${call.method}()`, wanted, 0) === 0) return [];
  return runAction(
    lineage,
    call,
    { kind: 'collect', limit: wanted },
    async (job: Job<T>, signal) => {
      let records: T[] = [];
      for (let scanned = 0; records.length < wanted && scanned < lineage.partitions!;) {
        // Expects the records to go on at the rate so far, and adds half for luck.
        const estimate = Math.ceil((1.5 * (wanted - records.length) * scanned) / records.length);
        const more = scanned === 0 ? 1 : Math.min(estimate, SCALE_UP * scanned);
        const partitions = indices(scanned, Math.min(scanned + more, lineage.partitions!));
        records = records.concat(await job.run(signal, { partitions }));
        scanned += partitions.length;
      }
      return records.slice(0, wanted);
    },
  );
}

export async function takeOrdered<T>(
  lineage: Lineage,
  call: Call,
  wanted: number,
  compare: Comparator<T>,
): Promise<T[]> {
  if (checkInteger(`The count of ${call.method}()`, wanted, 0) === 0) return [];
  const start = () => new Smallest(wanted, compare);
  const offer = (smallest: Smallest<T>, record: T) => smallest.offer(record);
  const candidates = await gather<T>(
    lineage,
    call,
    folding(start, offer, (smallest) => smallest.sorted()),
  );
  return candidates.reduce(offer, start()).sorted();
}

/** Draws a little more than is wanted, and again in the rare case that it gets too few. */
export async function takeSample<T>(
  lineage: Lineage,
  call: Call,
  wanted: number,
  { withReplacement, seed }: Drawing,
): Promise<T[]> {
  if (checkInteger('The count of takeSample()', wanted, 0) === 0) return [];
  const total = await count(lineage, call);
  if (total === 0) return [];
  const random = new Random(seed);
  for (let expected = wanted + 5 * Math.sqrt(wanted) + 10; ; expected *= 2) {
    const fraction = withReplacement ? expected / total : Math.min(1, expected / total);
    const drawn = await collect<T>(
      sample(lineage, call, fraction, { withReplacement, seed: random.next() }),
      call,
    );
    const isWhole = !withReplacement && fraction === 1;
    if (drawn.length >= wanted || isWhole) return random.shuffle(drawn).slice(0, wanted);
  }
}

/** Reads only the key's partition, if the RDD has a partitioner. */
export function lookup<V>(pairs: Lineage, call: Call, key: unknown): Promise<V[]> {
  const matches = step(pairs, call, 'flatMap', (pair: [unknown, V]) =>
    keysEqual(asPair(pair)[0], key) ? [pair[1]] : [],
  );
  return runAction(matches, call, COLLECT, (job: Job<V>, signal) => {
    const partition = pairs.partitioner?.getPartition(key as never);
    return job.run(signal, { partitions: partition === undefined ? undefined : [partition] });
  });
}

/** Runs a job for each partition, when its first record is wanted. */
export function toLocalIterator<T>(lineage: Lineage, call: Call): AsyncGenerator<T, void> {
  // Bound now, since whoever iterates may be outside the caller's job group or signal.
  const fetch = AsyncResource.bind((job: Job<T> | undefined, partition: number) =>
    lineage.engine.actions.run(async (signal) => {
      const prepare = planAll(lineage, { purpose: 'action', signal });
      job ??= new Job<T>(lineage, call, COLLECT);
      await prepare(signal);
      const exists = partition < lineage.partitions!;
      return { job, batches: exists ? await job.runLazily(signal, partition) : [] };
    }),
  );
  return (async function* () {
    let job: Job<T> | undefined;
    for (let partition = 0; !job || partition < lineage.partitions!; partition++) {
      const fetched = await fetch(job, partition);
      job = fetched.job;
      for (const batch of fetched.batches) for (const record of batch) yield record;
    }
  })();
}
