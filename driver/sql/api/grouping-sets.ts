import { isDeepStrictEqual } from 'node:util';
import { check } from '../../../common/arguments.ts';
import type { Term } from '../plan/syntax.ts';

export interface Keys {
  keys: Term[];
  sets?: number[][];
}

/** Each one doubles the number of rows that are aggregated. */
const MAX_CUBE_KEYS = 12;

export function rollupSets(keys: Term[]): Keys {
  const all = [...keys.keys()];
  return { keys, sets: [...all.map((dropped) => all.slice(0, all.length - dropped)), []] };
}

export function cubeSets(keys: Term[]): Keys {
  check(
    keys.length <= MAX_CUBE_KEYS,
    'The number of keys of cube()',
    keys.length,
    `at most ${MAX_CUBE_KEYS}`,
  );
  const extend = (sets: number[][], key: number) => sets.flatMap((set) => [[...set, key], set]);
  return { keys, sets: [...keys.keys()].reduce(extend, [[]]) };
}

/** A member that is not among the keys becomes one. */
export function listedSets(sets: Term[][], listed: Term[]): Keys {
  const keys = [...listed];
  const positionOf = (term: Term) => {
    const position = keys.findIndex((key) => isDeepStrictEqual(key, term));
    return position >= 0 ? position : keys.push(term) - 1;
  };
  return { keys, sets: sets.map((set) => set.map(positionOf)) };
}
