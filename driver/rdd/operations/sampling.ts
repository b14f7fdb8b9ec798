/** Each partition draws from its own seeded stream, so a task that is run again draws the same. */
import { check, preview } from '../../../common/arguments.ts';
import { PermanentError } from '../../../common/errors.ts';
import { KeyTable } from '../../../common/keys/key-table.ts';
import { Random } from '../../../common/shared/random.ts';
import type { Call } from '../lineage/call.ts';
import { folding, Job } from '../lineage/job.ts';
import type { Lineage } from '../lineage/lineage.ts';
import { narrow, surveyedStep } from './narrow.ts';

type Pair = [key: unknown, value: unknown];
type Fractions = [key: unknown, fraction: number][];
/** How many of a key's records a partition has, and how many draws fall to it. */
type Quota = [key: unknown, records: number, draws: number];

export interface Drawing {
  withReplacement: boolean;
  seed: number;
}

export function seedOf(seed: number | undefined): number {
  check(seed === undefined || Number.isFinite(seed), 'The seed', seed, 'a number');
  return seed ?? Math.random();
}

export function drawing(withReplacement: boolean, seed: number | undefined): Drawing {
  check(typeof withReplacement === 'boolean', 'withReplacement', withReplacement, 'true or false');
  return { withReplacement, seed: seedOf(seed) };
}

function checkFraction(fraction: number, { withReplacement }: Drawing): void {
  const isValid = Number.isFinite(fraction) && fraction >= 0 && (withReplacement || fraction <= 1);
  check(isValid, 'The fraction', fraction, withReplacement ? '0 or more' : 'from 0 to 1');
}

function drawEach<T>(
  input: Lineage,
  call: Call,
  { withReplacement, seed }: Drawing,
  fractionOf: (record: T) => number,
): Lineage {
  const f = (partition: number) => {
    const random = new Random(seed, partition);
    return withReplacement
      ? (record: T) => Array<T>(random.poisson(fractionOf(record))).fill(record)
      : (record: T) => random.next() < fractionOf(record);
  };
  const kind = withReplacement ? 'flatMap' : 'filter';
  return narrow(input, call, { kind, f, perPartition: true }, 'kept');
}

export function sample(input: Lineage, call: Call, fraction: number, how: Drawing): Lineage {
  checkFraction(fraction, how);
  return drawEach(input, call, how, () => fraction);
}

/** Every part draws the same numbers, and keeps the records whose number falls in its interval. */
export function randomSplit(
  input: Lineage,
  call: Call,
  weights: readonly number[],
  seed: number,
): Lineage[] {
  const isValid = Array.isArray(weights) && weights.every((w) => Number.isFinite(w) && w >= 0);
  check(
    isValid && weights.some((w) => w > 0),
    'The weights',
    weights,
    'numbers of 0 or more, with a positive sum',
  );
  const edges = [0];
  for (const weight of weights) edges.push(edges.at(-1)! + weight);
  return weights.map((_, part) => {
    const [low, high] = [edges[part]! / edges.at(-1)!, edges[part + 1]! / edges.at(-1)!];
    const f = (partition: number) => {
      const random = new Random(seed, partition);
      return () => {
        const drawn = random.next();
        return drawn >= low && drawn < high;
      };
    };
    return narrow(input, call, { kind: 'filter', f, perPartition: true }, 'kept');
  });
}

function fractionsOf(given: Iterable<readonly [unknown, number]>, how: Drawing): Fractions {
  check(Symbol.iterator in Object(given), 'The fractions', given, 'a Map from key to fraction');
  const fractions = Array.from(given, ([key, fraction]): Fractions[0] => [key, fraction]);
  for (const [, fraction] of fractions) checkFraction(fraction, how);
  return fractions;
}

/** Finds a key's position among the entries, comparing by value. */
function positionsIn(entries: readonly [unknown, ...unknown[]][]): (key: unknown) => number {
  const table = new KeyTable();
  const positions: number[] = [];
  entries.forEach(([key], position) => (positions[table.add(key)] = position));
  return (key) => {
    const index = table.find(key);
    if (index < 0)
      throw new PermanentError(`The fractions have no entry for the key ${preview(key)}.`);
    return positions[index]!;
  };
}

export function sampleByKey(
  input: Lineage,
  call: Call,
  given: Iterable<readonly [unknown, number]>,
  how: Drawing,
): Lineage {
  const fractions = fractionsOf(given, how);
  let positionOf: ((key: unknown) => number) | undefined;
  return drawEach(
    input,
    call,
    how,
    ([key]: Pair) => fractions[(positionOf ??= positionsIn(fractions))(key)]![1],
  );
}

/** Counts each key in each partition, shares its draws out, and has each partition make its own. */
export function sampleByKeyExact(
  input: Lineage,
  call: Call,
  given: Iterable<readonly [unknown, number]>,
  how: Drawing,
): Lineage {
  const fractions = fractionsOf(given, how);
  const { withReplacement, seed } = how;
  const counting = folding(
    () => ({ positionOf: positionsIn(fractions), counts: fractions.map(() => 0) }),
    (state, [key]: Pair) => (state.counts[state.positionOf(key)]!++, state),
    ({ counts }) => [counts],
  );
  const survey = () => {
    const job = new Job<number[]>(input, call, counting);
    return async (signal: AbortSignal) =>
      shareOut(fractions, await job.run(signal), new Random(seed, -1));
  };
  const selecting = (partition: number, quotas: Quota[]) => {
    const random = new Random(seed, partition);
    const positionOf = positionsIn(quotas);
    return (pair: Pair) => {
      const quota = quotas[positionOf(pair[0])]!;
      const [, records, draws] = quota;
      const hits = withReplacement
        ? random.binomial(draws, 1 / records)
        : Number(random.below(records) < draws);
      quota[1]--;
      quota[2] -= hits;
      return Array<Pair>(hits).fill(pair);
    };
  };
  return surveyedStep(input, call, 'flatMap', survey, selecting, 'kept');
}

/** Rounds each partition's share at a random offset, so every record has the same chance. */
function shareOut(fractions: Fractions, counts: number[][], random: Random): Quota[][] {
  const quotas = counts.map((): Quota[] => []);
  for (const [position, [key, fraction]] of fractions.entries()) {
    const total = counts.reduce((sum, byKey) => sum + byKey[position]!, 0);
    const draws = BigInt(Math.ceil(total * fraction));
    const offset = BigInt(random.below(total));
    const drawsAmong = (records: number) =>
      Number((BigInt(records) * draws + offset) / BigInt(total));
    let before = 0;
    for (const [partition, { [position]: records = 0 }] of counts.entries()) {
      if (records === 0) continue;
      quotas[partition]!.push([key, records, drawsAmong(before + records) - drawsAmong(before)]);
      before += records;
    }
  }
  return quotas;
}
