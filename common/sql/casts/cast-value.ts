import type { Environment } from '../environment.ts';
import type { CastMode } from '../functions/definition.ts';
import { childTypes, type SqlType } from '../types.ts';
import type { Value } from '../values.ts';
import type { Cast, Converter } from './failures.ts';
import { fromExact, fromFloating } from './from-number.ts';
import { fromString } from './from-string.ts';
import { fromDate, fromInterval, fromTime, fromTimestamp } from './from-temporal.ts';
import { sameShape } from './rules.ts';
import { castText } from './text.ts';

/** Any cast that `canCast` allows, in JavaScript. Null gives null. */
export function castValue(
  from: SqlType,
  to: SqlType,
  mode: CastMode,
  env: Environment,
): (value: Value) => Value {
  if (from.kind === 'void' || sameShape(from, to)) return (value) => value;
  const convert = converterOf({ from, to, mode, env });
  return (value) => (value === null ? null : convert(value as never));
}

function converterOf(cast: Cast): Converter {
  const { from, to, mode, env } = cast;
  if (to.kind === 'string') return castText(from, mode, env);
  switch (from.kind) {
    case 'string':
      return fromString(cast);
    case 'float':
    case 'double':
      return fromFloating(cast);
    case 'date':
      return fromDate(cast);
    case 'timestamp':
    case 'timestamp_ntz':
      return fromTimestamp(cast);
    case 'time':
      return fromTime(cast);
    case 'yearMonth':
    case 'dayTime':
      return fromInterval(cast, from);
    case 'array':
    case 'map':
    case 'struct':
      return fromNested(cast);
    default:
      return fromExact(cast);
  }
}

function fromNested({ from, to, mode, env }: Cast): Converter {
  const targets = childTypes(to);
  const children = childTypes(from).map((child, i) => castValue(child, targets[i]!, mode, env));
  const castParts = (parts: Value[]) => children.map((cast, i) => cast(parts[i]!));
  if (from.kind === 'struct') return castParts;
  if (from.kind === 'array') return (items: Value[]) => items.map(children[0]!);
  return (entries: Value[][]) => {
    const converted = entries.map(castParts);
    return converted.some(([key]) => key === null) ? null : converted;
  };
}
