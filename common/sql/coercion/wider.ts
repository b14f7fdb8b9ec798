import { castMayGiveNull } from '../casts/rules.ts';
import {
  arrayOf,
  BIGINT,
  childTypes,
  DAY_TIME_UNITS,
  DOUBLE,
  type Field,
  fieldOf,
  isFloating,
  isIntegral,
  isNumeric,
  mapOf,
  sameType,
  type SqlType,
  STRING,
  structOf,
  VOID,
  YEAR_MONTH_UNITS,
} from '../types.ts';
import { decimalFor, holdsExactly, widerDecimal } from './decimals.ts';

type Merge = (a: SqlType, b: SqlType) => SqlType | undefined;

/** Within a ladder, the later type wins. */
const LADDERS: SqlType['kind'][][] = [
  ['tinyint', 'smallint', 'int', 'bigint', 'float', 'double'],
  ['date', 'timestamp_ntz', 'timestamp'],
];

/** The common type for `UNION`, `VALUES`, `CASE`, `coalesce` and `array`. */
export function widerType(
  types: SqlType[],
  ansi: boolean,
  { promoteStrings = true }: { promoteStrings?: boolean } = {},
): SqlType | undefined {
  const merge: Merge = (a, b) =>
    tightestAtom(a, b, ansi) ??
    widerThanDecimal(a, b) ??
    (promoteStrings ? promoteString(a, b, ansi) : undefined) ??
    mergeNested(a, b, merge);
  // Legacy promotion is not associative: a date and an int only meet once a string has come.
  const ordered = ansi ? types : types.toSorted((a, b) => Number(isText(b)) - Number(isText(a)));
  return ordered.reduce<SqlType | undefined>((wider, type) => wider && merge(wider, type), VOID);
}

/** The common type that makes no new decimal and reads no string. Operators go by it. */
export function tightestType(a: SqlType, b: SqlType, ansi: boolean): SqlType | undefined {
  return tightestAtom(a, b, ansi) ?? mergeNested(a, b, (x, y) => tightestType(x, y, ansi));
}

export function isAtomic(type: SqlType): boolean {
  return !['void', 'interval', 'array', 'map', 'struct'].includes(type.kind);
}

function isText(type: SqlType): boolean {
  return type.kind === 'array' ? isText(type.element) : type.kind === 'string';
}

function tightestAtom(a: SqlType, b: SqlType, ansi: boolean): SqlType | undefined {
  if (a.kind === 'void') return b;
  if (b.kind === 'void') return a;
  if (childTypes(a).length === 0 && sameType(a, b)) return a;
  if (a.kind === 'decimal' && isIntegral(b)) return holdsExactly(a, b) ? a : undefined;
  if (b.kind === 'decimal' && isIntegral(a)) return holdsExactly(b, a) ? b : undefined;
  if (a.kind === 'time' && b.kind === 'time') return a.precision > b.precision ? a : b;
  if (a.kind === 'yearMonth' && b.kind === 'yearMonth') {
    return { kind: a.kind, ...span(YEAR_MONTH_UNITS, [a.start, a.end, b.start, b.end]) };
  }
  if (a.kind === 'dayTime' && b.kind === 'dayTime') {
    return { kind: a.kind, ...span(DAY_TIME_UNITS, [a.start, a.end, b.start, b.end]) };
  }
  const ladder = LADDERS.find((kinds) => kinds.includes(a.kind) && kinds.includes(b.kind));
  if (!ladder) return undefined;
  const higher = ladder.indexOf(a.kind) > ladder.indexOf(b.kind) ? a : b;
  return ansi && higher.kind === 'float' ? DOUBLE : higher;
}

function span<Unit>(order: readonly Unit[], units: Unit[]): { start: Unit; end: Unit } {
  const present = order.filter((unit) => units.includes(unit));
  return { start: present[0]!, end: present.at(-1)! };
}

function widerThanDecimal(a: SqlType, b: SqlType): SqlType | undefined {
  if (!isNumeric(a) || !isNumeric(b)) return undefined;
  return isFloating(a) || isFloating(b) ? DOUBLE : widerDecimal(decimalFor(a), decimalFor(b));
}

function promoteString(a: SqlType, b: SqlType, ansi: boolean): SqlType | undefined {
  if (a.kind !== 'string' && b.kind !== 'string') return undefined;
  const other = a.kind === 'string' ? b : a;
  if (!isAtomic(other)) return undefined;
  if (!ansi) return other.kind === 'binary' || other.kind === 'boolean' ? undefined : STRING;
  if (other.kind === 'yearMonth' || other.kind === 'dayTime') return undefined;
  if (isIntegral(other)) return BIGINT;
  return isNumeric(other) ? DOUBLE : other;
}

function mergeNested(a: SqlType, b: SqlType, merge: Merge): SqlType | undefined {
  const mergeChild = (x: SqlType, y: SqlType) => {
    const type = merge(x, y);
    return (
      type && { type, addsNulls: [x, y].some((from) => castMayGiveNull(from, type, 'legacy')) }
    );
  };
  if (a.kind === 'array' && b.kind === 'array') {
    const element = mergeChild(a.element, b.element);
    return element && arrayOf(element.type, a.containsNull || b.containsNull || element.addsNulls);
  }
  if (a.kind === 'map' && b.kind === 'map') {
    const key = mergeChild(a.key, b.key);
    const value = mergeChild(a.value, b.value);
    if (!key || key.addsNulls || !value) return undefined;
    const containsNull = a.valueContainsNull || b.valueContainsNull || value.addsNulls;
    return mapOf(key.type, value.type, containsNull);
  }
  if (a.kind !== 'struct' || b.kind !== 'struct') return undefined;
  if (a.udt || b.udt) return a.udt === b.udt ? a : undefined;
  if (a.fields.length !== b.fields.length) return undefined;
  const fields: Field[] = [];
  for (const [i, left] of a.fields.entries()) {
    const right = b.fields[i]!;
    const child = mergeChild(left.type, right.type);
    if (!child || left.name.toLowerCase() !== right.name.toLowerCase()) return undefined;
    fields.push(fieldOf(left.name, child.type, left.nullable || right.nullable || child.addsNulls));
  }
  return structOf(fields);
}
