import {
  arrayOf,
  BIGINT,
  BINARY,
  BOOLEAN,
  CALENDAR_INTERVAL,
  DATE,
  DAY_TIME,
  decimalOf,
  DOUBLE,
  fieldOf,
  FLOAT,
  INT,
  mapOf,
  SMALLINT,
  type SqlType,
  STRING,
  structOf,
  TIME,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TINYINT,
  VOID,
  YEAR_MONTH,
} from '../../../common/sql/types.ts';
import type { Value } from '../../../common/sql/values.ts';

type Sample = [type: SqlType, values: Value[]];

const LONGS = [0n, -1n, 2n ** 63n - 1n, -(2n ** 63n), 2n ** 53n + 1n];
const INTS = [0, -1, 2 ** 31 - 1, -(2 ** 31)];
const SPECIALS = [0, -0, NaN, Infinity, -Infinity, 1.5];
const MICROS = [0n, -1n, 9_000_000_000_000_000_001n, -9_000_000_000_000_000_001n];

function decimals(precision: number, scale: number): Sample {
  const largest = 10n ** BigInt(precision) - 1n;
  return [decimalOf(precision, scale), [0n, 1n, -1n, largest, -largest]];
}

const atoms: Sample[] = [
  [VOID, []],
  [BOOLEAN, [true, false]],
  [TINYINT, [0, 127, -128]],
  [SMALLINT, [0, 32767, -32768]],
  [INT, INTS],
  [BIGINT, LONGS],
  [FLOAT, [...SPECIALS, Math.fround(1e-45)]],
  [DOUBLE, [...SPECIALS, Number.MIN_VALUE, Number.MAX_VALUE]],
  ...[4, 5, 9, 10, 18, 19, 38].map((precision) => decimals(precision, 2)),
  decimals(38, 38),
  [STRING, ['', 'a\0b', 'twelve bytes', 'thirteen byte', 'é', 'aé', '\uFEFFa', '😀 \0'.repeat(40)]],
  [BINARY, [new Uint8Array(), Uint8Array.of(0, 255), new Uint8Array(40).fill(200)]],
  [DATE, [0, -1, -719_163, 2_932_897, 2_000_000_000, -2_000_000_000]],
  [TIMESTAMP, MICROS],
  [TIMESTAMP_NTZ, MICROS],
  [TIME, [0n, 86_399_999_999_000n]],
  [YEAR_MONTH, INTS],
  [DAY_TIME, LONGS],
  [CALENDAR_INTERVAL, [[1, -2, 3n]]],
  [structOf([]), [[]]],
];

function nested([type, values]: Sample): Sample[] {
  const all = [...values, null];
  const pair = structOf([fieldOf('same', type), fieldOf('same', INT)]);
  return [
    [arrayOf(type), [[], all, [null]]],
    [mapOf(STRING, type), [[], all.map((value, i) => [`key ${i}`, value])]],
    [pair, all.map((value) => [value, value === null ? null : 1])],
  ];
}

const text = atoms.find(([type]) => type === STRING)!;
const keyed: Sample = [mapOf(arrayOf(INT), structOf([])), [[[[1, null], []]], [[[], null]]]];

/** The awkward values of every type, alone and within the others. */
export const samples: Sample[] = [
  ...atoms,
  ...atoms.flatMap(nested),
  ...nested(text).flatMap(nested),
  keyed,
];
