import { sqlSettings } from '../../settings/sql.ts';
import { formatTime } from '../datetime/index.ts';
import { CALENDAR_PARTS } from '../duck.ts';
import type { Environment } from '../environment.ts';
import { SqlError } from '../errors.ts';
import type { Field, SqlType } from '../types.ts';
import type { Value } from '../values.ts';
import { Decimal } from './decimal.ts';
import { rowKeys } from './row-keys.ts';
import { vectorOf } from './vector.ts';

export const DAY_MILLIS = 86_400_000;
const LAST_DATE_MILLIS = 100_000_000 * DAY_MILLIS;

type Converter = (value: Value) => unknown;

const unchanged: Converter = (value) => value;

/** Turns the engine's values of a type into those of the public API. */
export function toExternal(type: SqlType, env: Environment): Converter {
  const convert = presentValues(type, env) as Converter;
  if (convert === unchanged) return unchanged;
  return (value) => (value === null ? null : convert(value));
}

function presentValues(type: SqlType, env: Environment): (value: never) => unknown {
  switch (type.kind) {
    case 'bigint':
    case 'dayTime':
      return sqlSettings.alwaysBigInt.read(env.settings) ? unchanged : numberIfExact;
    case 'decimal':
      return (unscaled: bigint) => new Decimal(unscaled, type.scale);
    case 'date':
      return (days: number) => dateAt(days * DAY_MILLIS);
    case 'timestamp':
    case 'timestamp_ntz':
      return (micros: bigint) => dateAt(Number((micros < 0n ? micros - 999n : micros) / 1000n));
    case 'time':
      return formatTime;
    case 'interval':
      return presentValues(CALENDAR_PARTS, env);
    case 'array': {
      const element = toExternal(type.element, env);
      return (elements: Value[]) => elements.map(element);
    }
    case 'map': {
      const key = toExternal(type.key, env);
      const value = toExternal(type.value, env);
      return (entries: [Value, Value][]) => new Map(entries.map(([k, v]) => [key(k), value(v)]));
    }
    case 'struct':
      return type.udt ? vectorOf : objectMaker(type.fields, env);
    default:
      return unchanged;
  }
}

function numberIfExact(value: bigint): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

function dateAt(millis: number): Date {
  if (Math.abs(millis) <= LAST_DATE_MILLIS) return new Date(millis);
  throw new SqlError(
    'DATETIME_OVERFLOW',
    'A JavaScript Date reaches about 273,000 years from 1970, and this value lies beyond. Cast it to a string.',
  );
}

/** Generated, so that V8 gives every row one shape and inlines each field's conversion. */
function objectMaker(fields: Field[], env: Environment): Converter {
  const converters = fields.map((field) => toExternal(field.type, env));
  const properties = rowKeys(fields).map((key, i) => {
    const name = key === '__proto__' ? "['__proto__']" : JSON.stringify(key);
    return `${name}: ${converters[i] === unchanged ? `row[${i}]` : `convert[${i}](row[${i}])`}`;
  });
  return new Function('convert', `return (row) => ({ ${properties.join(', ')} });`)(converters);
}
