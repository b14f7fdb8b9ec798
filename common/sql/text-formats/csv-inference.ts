import { digitCount, parseScaled } from '../casts/decimal-math.ts';
import type { Environment } from '../environment.ts';
import { nameKeyOf } from '../sources/names.ts';
import type { Options } from '../sources/options.ts';
import * as types from '../types.ts';
import { csvFieldParser } from './csv-values.ts';
import { widerNumber } from './numbers.ts';

type Attempt = (text: string) => types.SqlType | undefined;

/** The types that a column may take, in the order in which they are tried. */
const LADDER = ['int', 'bigint', 'decimal', 'double', 'date', 'time', 'timestamp', 'boolean'];

/** Gives the type of a column so far, once it has also held a text. It starts as `void`. */
export function csvTypeWidener(
  options: Options,
  env: Environment,
): (type: types.SqlType, text: string | null) => types.SqlType {
  const nullValue = options.text('nullValue') ?? '';
  const attemptOf = (
    type: types.SqlType,
    test: (text: string) => boolean = () => true,
  ): Attempt => {
    const parse = csvFieldParser(type, options, env);
    return (text) => (test(text) && parse(text) !== undefined ? type : undefined);
  };
  const prefersDate = options.flag('preferDate', true);
  const hasPattern = options.text('dateFormat') !== undefined;
  const attempts = [
    attemptOf(types.INT),
    attemptOf(types.BIGINT),
    wholeDecimal,
    attemptOf(types.DOUBLE),
    attemptOf(types.DATE, (text) => prefersDate && (hasPattern || /^\d{4}-\d\d-\d\d$/.test(text))),
    attemptOf(types.TIME),
    attemptOf(types.TIMESTAMP),
    attemptOf(types.BOOLEAN),
  ];
  return (type, text) => {
    if (type.kind === 'string' || !text || text === nullValue) return type;
    for (let step = Math.max(0, LADDER.indexOf(type.kind)); step < attempts.length; step++) {
      const found = attempts[step]!(text);
      if (found) return mergeCsvTypes(type, found, options);
    }
    return types.STRING;
  };
}

function wholeDecimal(text: string): types.SqlType | undefined {
  const exact = parseScaled(text);
  const digits = exact?.scale === 0 ? digitCount(exact.unscaled) : Infinity;
  return digits <= types.MAX_PRECISION ? types.decimalOf(digits, 0) : undefined;
}

/** The types of the columns of a table whose parts were inferred apart. */
export function mergeCsvColumns(parts: types.SqlType[][], options: Options): types.SqlType[] {
  const merged: types.SqlType[] = [];
  for (const part of parts) {
    for (const [i, type] of part.entries()) {
      merged[i] = mergeCsvTypes(merged[i] ?? types.VOID, type, options);
    }
  }
  return merged;
}

function mergeCsvTypes(a: types.SqlType, b: types.SqlType, options: Options): types.SqlType {
  if (b.kind === 'void' || types.sameType(a, b)) return a;
  if (a.kind === 'void') return b;
  if ([a.kind, b.kind].sort().join() !== 'date,timestamp') return widerNumber(a, b) ?? types.STRING;
  // With a pattern for either, a date could not be read as a timestamp.
  return options.text('dateFormat', 'timestampFormat') ? types.STRING : types.TIMESTAMP;
}

/** The schema for a first record, and for the types of the columns if they were inferred. */
export function csvSchema(
  first: (string | null)[],
  inferred: types.SqlType[],
  options: Options,
  env: Environment,
): types.Field[] {
  const keyOf = nameKeyOf(env.settings);
  const header = options.flag('header', false) ? first : [];
  const uses = new Map<string, number>();
  for (const name of header) if (name) uses.set(keyOf(name), (uses.get(keyOf(name)) ?? 0) + 1);
  const nameAt = (position: number) => {
    const name = header[position];
    if (!name || name === options.text('nullValue')) return `_c${position}`;
    return uses.get(keyOf(name))! > 1 ? `${name}${position}` : name;
  };
  return first.map((_, position) => {
    const type = inferred[position] ?? types.VOID;
    return types.fieldOf(nameAt(position), type.kind === 'void' ? types.STRING : type);
  });
}
