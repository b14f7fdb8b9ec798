import { types } from 'node:util';
import { preview } from '../../arguments.ts';
import { KeyTable } from '../../keys/key-table.ts';
import { parseDate, parseTime, parseTimestamp } from '../datetime/index.ts';
import { CALENDAR_PARTS } from '../duck.ts';
import type { Environment } from '../environment.ts';
import { SqlError } from '../errors.ts';
import { type Field, quoteName, type SqlType, typeSql, type TypeOf } from '../types.ts';
import type { Value } from '../values.ts';
import { Decimal } from './decimal.ts';
import { isList, isStructLike } from './inference.ts';
import { rowKeys } from './row-keys.ts';
import { DAY_MILLIS } from './to-external.ts';
import { storedVector } from './vector.ts';

type Converter = (value: unknown) => Value;

/** Gives `undefined` for a value that the type cannot hold. */
type Attempt = (value: unknown) => Value | undefined;

/** Checks values of the public API against a type, and turns them into the engine's. */
export function fromExternal(type: SqlType, env: Environment): Converter {
  return checked(type, true, '', env);
}

function checked(type: SqlType, nullable: boolean, path: string, env: Environment): Converter {
  const [expected, attempt] = ruleFor(type, path, env);
  const subject = path === '' ? 'A value' : `The value of ${path}`;
  return (value) => {
    if (value === null || value === undefined) {
      if (nullable) return null;
      throw new SqlError('NOT_NULL_ASSERT_VIOLATION', `${subject} is ${value}, but may not be.`);
    }
    const converted = attempt(value);
    if (converted !== undefined) return converted;
    throw new SqlError(
      'INVALID_EXTERNAL_TYPE',
      `${subject} is ${preview(value)}, but the type ${typeSql(type)} takes ${expected}.`,
    );
  };
}

function ruleFor(type: SqlType, path: string, env: Environment): [expected: string, Attempt] {
  switch (type.kind) {
    case 'void':
      return ['only null', () => undefined];
    case 'boolean':
      return ['true or false', (value) => (typeof value === 'boolean' ? value : undefined)];
    case 'tinyint':
      return integers(8);
    case 'smallint':
      return integers(16);
    case 'int':
    case 'yearMonth':
      return integers(32);
    case 'bigint':
    case 'dayTime':
      return ['a whole number of at most 64 bits', asLong];
    case 'float':
      return ['a number', (value) => (isNumeric(value) ? Math.fround(Number(value)) : undefined)];
    case 'double':
      return ['a number', (value) => (isNumeric(value) ? Number(value) : undefined)];
    case 'decimal':
      return [
        `a Decimal, a number or text with at most ${type.precision - type.scale} digits before the point`,
        decimals(type),
      ];
    case 'string':
      return ['a string', asText];
    case 'binary':
      return ['a Uint8Array', (value) => (types.isUint8Array(value) ? value : undefined)];
    case 'date':
      return ["a Date, or text such as '2024-12-31'", asDays];
    case 'timestamp':
    case 'timestamp_ntz': {
      const zone = type.kind === 'timestamp' ? env.timeZone : undefined;
      return ["a Date, or text such as '2024-12-31 23:59:00'", (value) => asMicros(value, zone)];
    }
    case 'time':
      return ["text such as '23:59:00'", (value) => asNanos(value, type.precision)];
    case 'interval':
      return ['{ months, days, microseconds }', ruleFor(CALENDAR_PARTS, path, env)[1]];
    case 'array': {
      const element = checked(type.element, type.containsNull, `${path}[…]`, env);
      return ['an array', (value) => (isList(value) ? Array.from(value, element) : undefined)];
    }
    case 'map':
      return ['a Map or a plain object', maps(type, path, env)];
    case 'struct':
      if (type.udt) return ['a Vector, such as Vectors.dense(1, 2)', storedVector];
      return [
        `an object, or an array of length ${type.fields.length}`,
        structs(type.fields, path, env),
      ];
  }
}

const isNumeric = (value: unknown): value is number | bigint | Decimal =>
  typeof value === 'number' || typeof value === 'bigint' || value instanceof Decimal;

function integers(bits: number): [string, Attempt] {
  const bound = 2 ** (bits - 1);
  const attempt: Attempt = (value) => {
    const number = typeof value === 'bigint' ? Number(value) : (value as number);
    return Number.isInteger(number) && number >= -bound && number < bound ? number | 0 : undefined;
  };
  return [`a whole number from ${-bound} to ${bound - 1}`, attempt];
}

function asLong(value: unknown): bigint | undefined {
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  const long = Number.isInteger(value) ? BigInt(value as number) : value;
  return typeof long === 'bigint' && BigInt.asIntN(64, long) === long ? long : undefined;
}

function decimals({ precision, scale }: TypeOf<'decimal'>): Attempt {
  const bound = 10n ** BigInt(precision);
  return (value) => {
    if (!isNumeric(value) && typeof value !== 'string') return undefined;
    try {
      const { unscaled } = (value instanceof Decimal ? value : new Decimal(value)).round(scale);
      return unscaled > -bound && unscaled < bound ? unscaled : undefined;
    } catch {
      return undefined;
    }
  };
}

function asText(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  return isNumeric(value) || typeof value === 'boolean' ? String(value) : undefined;
}

const isValidDate = (value: unknown): value is Date =>
  types.isDate(value) && !Number.isNaN(value.getTime());

function asDays(value: unknown): number | undefined {
  if (typeof value === 'string') return parseDate(value);
  return isValidDate(value) ? Math.floor(value.getTime() / DAY_MILLIS) : undefined;
}

function asMicros(value: unknown, zone: string | undefined): bigint | undefined {
  if (typeof value === 'string') return parseTimestamp(value, zone);
  return isValidDate(value) ? BigInt(value.getTime()) * 1000n : undefined;
}

function asNanos(value: unknown, precision: number): bigint | undefined {
  const nanos = typeof value === 'string' ? parseTime(value) : undefined;
  return nanos && nanos - (nanos % 10n ** BigInt(9 - precision));
}

function maps(type: TypeOf<'map'>, path: string, env: Environment): Attempt {
  const keyOf = checked(type.key, false, path === '' ? 'a key' : `a key of ${path}`, env);
  const valueOf = checked(type.value, type.valueContainsNull, `${path}[…]`, env);
  return (value) => {
    if (!types.isMap(value) && !isStructLike(value)) return undefined;
    const keys = new KeyTable();
    return Array.from(types.isMap(value) ? value : Object.entries(value), ([key, item], i) => {
      const converted = keyOf(key);
      if (keys.add(converted) === i) return [converted, valueOf(item)];
      throw new SqlError('DUPLICATED_MAP_KEY', `A map has the key ${preview(key)} twice.`);
    });
  };
}

function structs(fields: Field[], path: string, env: Environment): Attempt {
  const keys = rowKeys(fields);
  const converters = fields.map(({ name, type, nullable }) =>
    checked(type, nullable, `${path}${path && '.'}${quoteName(name)}`, env),
  );
  const byName = keys.map((key) => {
    const property = `value[${JSON.stringify(key)}]`;
    // Getters count as fields, but what every object inherits, such as `constructor`, does not.
    const isOwn = `Object.hasOwn(value, ${JSON.stringify(key)})`;
    return key in Object.prototype ? `${isOwn} ? ${property} : null` : property;
  });
  const ofObject = rowMaker(converters, byName);
  const ofArray = rowMaker(
    converters,
    keys.map((_, i) => `value[${i}]`),
  );
  return (value) => {
    if (Array.isArray(value)) return value.length === fields.length ? ofArray(value) : undefined;
    return isStructLike(value) ? ofObject(value) : undefined;
  };
}

/** Generated, so that each field has a property access and a call of its own for V8 to specialize. */
function rowMaker(converters: Converter[], accesses: string[]): Converter {
  const cells = accesses.map((access, i) => `convert[${i}](${access})`);
  return new Function('convert', `return (value) => [${cells.join(', ')}];`)(converters);
}
