import type { Random } from '../../../common/shared/random.ts';
import { RANGES, wrap } from '../../../common/sql/casts/integers.ts';
import type { IntegralKind, SqlType } from '../../../common/sql/types.ts';
import type { Value } from '../../../common/sql/values.ts';

const ODD_DOUBLES = [0, -0, NaN, Infinity, -Infinity, 1, -1, 0.5, 2 ** 31, -(2 ** 63), 1e7, 1e-3];
const ODD_TEXTS = ['', 'true', 'false', 'NaN', '-inf', '2021-02-29', '2020-02-29', '0000-01-01'];
const NOISE = [' ', '+', '-', '.', '_', 'e', '0', '5', '9', 'T', ':', 'x', 'é'];

/** A value of the type that is often null, small, or at the edge of its range. */
export function randomValue(type: SqlType, random: Random): Value {
  if (random.below(12) === 0) return null;
  const few = (make: () => Value) => Array.from({ length: random.below(3) }, make);
  switch (type.kind) {
    case 'boolean':
      return random.below(2) === 0;
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return randomWhole(type.kind, random);
    case 'yearMonth':
      return randomWhole('int', random);
    case 'dayTime':
      return randomWhole('bigint', random);
    case 'float':
      return Math.fround(randomDouble(random));
    case 'double':
      return randomDouble(random);
    case 'decimal':
      return randomDigits(type.precision, random);
    case 'string':
      return randomText(random);
    case 'binary':
      return Uint8Array.from(few(() => random.below(256)));
    case 'date':
      return Number(randomDigits(7, random));
    case 'timestamp':
    case 'timestamp_ntz':
      return randomDigits(18, random);
    case 'array':
      return few(() => randomValue(type.element, random));
    case 'map':
      return few(() => randomValue(type.value, random)).map((value, key) => [key, value]);
    case 'struct':
      return type.fields.map((field) => randomValue(field.type, random));
    default:
      return null;
  }
}

function pick<T>(items: T[], random: Random): T {
  return items[random.below(items.length)]!;
}

/** Runs of one digit make the ties and the carries that rounding gets wrong. */
function randomDigits(most: number, random: Random): bigint {
  const length = random.below(3) === 0 ? most : 1 + random.below(most);
  const alphabet = pick(['0123456789', '0123456789', '9', '9995', '0005', '01'], random);
  const digits = Array.from({ length }, () => pick([...alphabet], random));
  return BigInt(pick(['', '-'], random) + digits.join(''));
}

function randomWhole(kind: IntegralKind, random: Random): Value {
  const { min, max } = RANGES[kind];
  const any = randomDigits(String(max).length, random);
  return wrap(pick([min, max, BigInt(random.below(5) - 2), any, any, any], random), kind);
}

function randomDouble(random: Random): number {
  const written = Number(`${randomDigits(9, random)}e${random.below(14) - 10}`);
  const any = (random.next() - 0.5) * 10 ** (random.below(60) - 20);
  return pick([pick(ODD_DOUBLES, random), written, written, any], random);
}

function randomText(random: Random): string {
  const moment = new Date(Number(randomDigits(13, random))).toISOString();
  const clean = pick(
    [
      pick(ODD_TEXTS, random),
      String(randomDigits(20, random)),
      String(randomDigits(3, random)),
      String(randomDouble(random)),
      moment.slice(0, 10),
      moment.slice(0, pick([19, 21, 23], random)).replace('T', pick(['T', ' '], random)),
    ],
    random,
  );
  if (random.below(3) > 0) return clean;
  const at = random.below(clean.length + 1);
  return clean.slice(0, at) + pick(NOISE, random) + clean.slice(at + random.below(2));
}
