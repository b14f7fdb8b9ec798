import { randomBytes } from 'node:crypto';
import { check } from '../../../common/arguments.ts';
import { isOrderable } from '../../../common/sql/types.ts';
import type { Relation } from '../plan/relation.ts';
import type { Frame } from './frame.ts';
import { ordinalTerm } from './terms.ts';

type Seed = number | bigint;

export type Sampling =
  [fraction: number, seed?: Seed] | [withReplacement: boolean, fraction: number, seed?: Seed];

export function seedOf(seed: Seed | undefined): bigint {
  if (seed === undefined) return randomBytes(8).readBigInt64LE();
  check(typeof seed === 'bigint' || Number.isInteger(seed), 'The seed', seed, 'an integer');
  return BigInt.asIntN(64, BigInt(seed));
}

export function sample(input: Relation, how: Sampling): Relation {
  const whole = typeof how[0] === 'boolean' ? how : [false, ...how];
  const [withReplacement, fraction, seed] = whole as [boolean, number, Seed?];
  const isValid = Number.isFinite(fraction) && fraction >= 0 && (withReplacement || fraction <= 1);
  check(isValid, 'The fraction', fraction, withReplacement ? '0 or more' : 'from 0 to 1');
  return { kind: 'sample', input, lower: 0, upper: fraction, withReplacement, seed: seedOf(seed) };
}

/** Every part draws the same numbers. The rows are sorted first, so that each draws the same one in every part. */
export function randomSplit(
  frame: Frame,
  weights: readonly number[],
  seed: Seed | undefined,
): Relation[] {
  const isValid = Array.isArray(weights) && weights.every((it) => Number.isFinite(it) && it >= 0);
  check(
    isValid && weights.some((it) => it > 0),
    'The weights',
    weights,
    'numbers of 0 or more, with a positive sum',
  );
  const input = frame.withFields((fields) => {
    const keys = fields.flatMap(({ type }, i) =>
      isOrderable(type) ? [{ term: ordinalTerm(i), ascending: true, nullsFirst: true }] : [],
    );
    return keys.length > 0
      ? { kind: 'sort', input: frame.relation, keys, global: false }
      : frame.relation;
  });
  const common = { kind: 'sample', input, withReplacement: false, seed: seedOf(seed) } as const;
  const total = weights.reduce((a, b) => a + b);
  let reached = 0;
  return weights.map((weight) => ({
    ...common,
    lower: reached / total,
    upper: (reached += weight) / total,
  }));
}
