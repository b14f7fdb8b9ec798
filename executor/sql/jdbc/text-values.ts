/** Reads the text of a value as a type. PostgreSQL sends nothing else, and SQLite may hold it anywhere. */
import {
  fitsPrecision,
  parseScaled,
  powerOfTen,
  rescale,
} from '../../../common/sql/casts/decimal-math.ts';
import { castValue } from '../../../common/sql/casts/index.ts';
import { inRange, RANGES, wrap } from '../../../common/sql/casts/integers.ts';
import { unsupported } from '../../../common/sql/errors.ts';
import type { Environment } from '../../../common/sql/environment.ts';
import {
  childTypes,
  type IntegralKind,
  type SqlType,
  STRING,
  type TypeOf,
  typeSql,
} from '../../../common/sql/types.ts';
import type { Value } from '../../../common/sql/values.ts';

/** It gives undefined for text that is no value of the type. */
export type TextParser = (text: string) => Value | undefined;

/** A double holds any whole number of this many digits. */
export const EXACT_DIGITS = 15;
const PLAIN_INTEGER = /^-?\d+$/;
const PLAIN_DECIMAL = /^-?\d+\.\d+$/;

export function textParser(type: SqlType, env: Environment): TextParser {
  switch (type.kind) {
    case 'string':
      return (text) => text;
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return integerParser(type.kind);
    case 'decimal':
      return decimalParser(type);
    default: {
      if (childTypes(type).length > 0)
        throw unsupported(`Reading this column as "${typeSql(type)}"`);
      const cast = castValue(STRING, type, 'try', env);
      return (text) => cast(text) ?? undefined;
    }
  }
}

/** It takes `12.00`, but drops no fraction. */
function integerParser(kind: IntegralKind): TextParser {
  const [min, max] = [Number(RANGES[kind].min), Number(RANGES[kind].max)];
  return (text) => {
    if (text.length <= EXACT_DIGITS && PLAIN_INTEGER.test(text)) {
      const number = Number(text);
      if (kind === 'bigint') return BigInt(number);
      return number >= min && number <= max ? number : undefined;
    }
    const exact = parseScaled(text);
    if (!exact || exact.scale < -EXACT_DIGITS) return undefined;
    const whole = rescale(exact.unscaled, exact.scale, 0, 'floor');
    const isWhole = whole === rescale(exact.unscaled, exact.scale, 0, 'ceiling');
    return isWhole && inRange(whole, kind) ? wrap(whole, kind) : undefined;
  };
}

function decimalParser({ precision, scale }: TypeOf<'decimal'>): TextParser {
  const unit = 10 ** scale;
  const limit = powerOfTen(precision);
  return (text) => {
    const hasScale = text[text.length - scale - 1] === '.' && text.length <= EXACT_DIGITS;
    if (hasScale && PLAIN_DECIMAL.test(text)) {
      const unscaled = BigInt(Math.round(Number(text) * unit));
      return unscaled < limit && unscaled > -limit ? unscaled : undefined;
    }
    const exact = parseScaled(text);
    if (!exact || exact.scale < -precision) return undefined;
    const unscaled = rescale(exact.unscaled, exact.scale, scale);
    return fitsPrecision(unscaled, precision) ? unscaled : undefined;
  };
}
