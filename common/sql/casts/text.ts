/** Values as text: in a cast, in `show()`, in a column's name and in an error. */
import { formatDate, formatInterval, formatTime, formatTimestamp } from '../datetime/index.ts';
import { decimalText } from '../duck.ts';
import type { Environment } from '../environment.ts';
import { type StoredVector, vectorOf } from '../external/vector.ts';
import type { CastMode } from '../functions/definition.ts';
import { isNumeric, type SqlType, typeSql } from '../types.ts';
import type { Value } from '../values.ts';
import { doubleText, floatText, scientificDecimalText } from './number-text.ts';

type Writer = (value: Value) => string;

interface Style {
  zone: string;
  nullText: string;
  decimal(unscaled: bigint, scale: number): string;
  binary(bytes: Buffer): string;
}

/** The text of a cast to string. Only within a nested value does it meet null. */
export function castText(type: SqlType, mode: CastMode, env: Environment): Writer {
  return writerOf(type, {
    zone: env.timeZone,
    nullText: 'null',
    decimal: mode === 'legacy' ? scientificDecimalText : decimalText,
    binary: (bytes) => bytes.toString(),
  });
}

/** A cell, as `show()` prints it. */
export function displayText(type: SqlType, env: Environment): Writer {
  return writerOf(type, {
    zone: env.timeZone,
    nullText: 'NULL',
    decimal: decimalText,
    binary: (bytes) => `[${hexText(bytes).replace(/..(?!$)/g, '$& ')}]`,
  });
}

function hexText(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('hex').toUpperCase();
}

function writerOf(type: SqlType, style: Style): Writer {
  const write = presentWriterOf(type, style) as Writer;
  return (value) => (value === null ? style.nullText : write(value));
}

function presentWriterOf(type: SqlType, style: Style): (value: never) => string {
  switch (type.kind) {
    case 'float':
      return floatText;
    case 'double':
      return doubleText;
    case 'decimal':
      return (value: bigint) => style.decimal(value, type.scale);
    case 'binary':
      return (value: Uint8Array) => style.binary(Buffer.from(value));
    case 'date':
      return formatDate;
    case 'timestamp':
      return (value: bigint) => formatTimestamp(value, style.zone);
    case 'timestamp_ntz':
      return (value: bigint) => formatTimestamp(value, undefined);
    case 'time':
      return formatTime;
    case 'yearMonth':
    case 'dayTime':
    case 'interval':
      return (value: Value) => formatInterval(value, type, 'ansi');
    case 'array': {
      const element = writerOf(type.element, style);
      return (items: Value[]) => `[${items.map(element).join(', ')}]`;
    }
    case 'map': {
      const [key, value] = [writerOf(type.key, style), writerOf(type.value, style)];
      return (entries: [Value, Value][]) =>
        `{${entries.map(([k, v]) => `${key(k)} -> ${value(v)}`).join(', ')}}`;
    }
    case 'struct': {
      if (type.udt) return (stored: StoredVector) => vectorOf(stored).toString();
      const fields = type.fields.map((field) => writerOf(field.type, style));
      return (values: Value[]) => `{${fields.map((write, i) => write(values[i]!)).join(', ')}}`;
    }
    default:
      return String;
  }
}

/** A literal as it appears in a column's name: strings and numbers are bare. */
export function literalLabel(value: Value, type: SqlType, env: Environment): string {
  const isBare = value !== null && (type.kind === 'string' || isNumeric(type));
  return isBare ? castText(type, 'legacy', env)(value) : literalSql(value, type, env);
}

const SUFFIXES: Partial<Record<SqlType['kind'], string>> = {
  tinyint: 'Y',
  smallint: 'S',
  bigint: 'L',
  double: 'D',
  decimal: 'BD',
};

/** A value as Spark SQL would spell it. */
export function literalSql(value: Value, type: SqlType, env: Environment): string {
  if (value === null) return 'NULL';
  const text = castText(type, 'legacy', env)(value);
  const spell = (item: Value, itemType: SqlType) => literalSql(item, itemType, env);
  switch (type.kind) {
    case 'string':
      return `'${text.replace(/[\\']/g, '\\$&')}'`;
    case 'binary':
      return `X'${hexText(value as Uint8Array)}'`;
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'interval':
      return `${typeSql(type)} '${text}'`;
    case 'time':
      return `TIME '${text}'`;
    case 'array':
      return `ARRAY(${(value as Value[]).map((item) => spell(item, type.element)).join(', ')})`;
    case 'map': {
      const entries = (value as [Value, Value][]).map(
        ([key, item]) => `${spell(key, type.key)}, ${spell(item, type.value)}`,
      );
      return `MAP(${entries.join(', ')})`;
    }
    case 'struct': {
      const fields = type.fields.map(
        (field, i) => `'${field.name}', ${spell((value as Value[])[i]!, field.type)}`,
      );
      return `NAMED_STRUCT(${fields.join(', ')})`;
    }
    default:
      return typeof value === 'number' && !Number.isFinite(value)
        ? text
        : text + (SUFFIXES[type.kind] ?? '');
  }
}
