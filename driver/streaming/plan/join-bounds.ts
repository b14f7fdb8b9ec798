/** Works out from a join's condition how long a row of one stream may still find a match in the other. */
import type { Value } from '../../../common/sql/values.ts';
import { type Attribute, calledName, type Expression } from '../../sql/plan/expression.ts';

const DAY_MICROS = 86_400_000_000n;

/** A sum of columns' multiples, by their ids, and of a constant. Its unit is the microsecond. */
interface Linear {
  terms: Map<number, bigint>;
  constant: bigint;
}

/**
 * The microseconds by which `other` may be ahead of `own` in a match, if the condition bounds
 * that. For `other < own + INTERVAL 1 HOUR`, it is an hour.
 */
export function leadOf(
  condition: Expression,
  own: Attribute,
  other: Attribute,
): bigint | undefined {
  const [a, b, c] = condition.args as [Expression, Expression, Expression];
  const below = (low: Expression, high: Expression) => boundOf(low, high, own, other);
  // A watermark moves by milliseconds, and a row that is exactly at the bound can still match.
  const atMost = (low: Expression, high: Expression) => {
    const bound = below(low, high);
    return bound === undefined ? undefined : bound + 1000n;
  };
  switch (calledName(condition)) {
    case 'and':
      return loosest(condition.args.map((part) => leadOf(part, own, other)));
    case '<':
      return below(a, b);
    case '>':
      return below(b, a);
    case '<=':
      return atMost(a, b);
    case '>=':
      return atMost(b, a);
    case 'between':
      return loosest([atMost(b, a), atMost(a, c)]);
    default:
      return undefined;
  }
}

/** Any of them is safe. This is Spark's choice, which decides when an outer join's rows come out. */
function loosest(values: (bigint | undefined)[]): bigint | undefined {
  return values.reduce((a, b) => (a === undefined || (b !== undefined && b > a) ? b : a));
}

/** The `k` for which `low < high` says `other < own + k`. */
function boundOf(low: Expression, high: Expression, own: Attribute, other: Attribute) {
  const room = combined(linearOf(high), linearOf(low), -1n);
  if (!room) return undefined;
  const terms = new Map([...room.terms].filter(([, factor]) => factor !== 0n));
  const isIt = terms.size === 2 && terms.get(own.id) === 1n && terms.get(other.id) === -1n;
  return isIt ? room.constant : undefined;
}

function linearOf(value: Expression): Linear | undefined {
  const [a, b] = value.args as [Expression, Expression];
  if (value.constant !== undefined) {
    const constant = microsOf(value.constant, value);
    return constant === undefined ? undefined : { terms: new Map(), constant };
  }
  if (value.kind === 'attribute') return { terms: new Map([[value.id, 1n]]), constant: 0n };
  if (value.kind === 'cast' && value.type.kind === a.type.kind && a.type.kind === 'timestamp') {
    return linearOf(a);
  }
  const sign = { '+': 1n, '-': -1n }[calledName(value) ?? ''];
  return sign === undefined ? undefined : combined(linearOf(a), linearOf(b), sign);
}

function combined(a: Linear | undefined, b: Linear | undefined, sign: bigint): Linear | undefined {
  if (!a || !b) return undefined;
  const terms = new Map(a.terms);
  for (const [id, factor] of b.terms) terms.set(id, (terms.get(id) ?? 0n) + sign * factor);
  return { terms, constant: a.constant + sign * b.constant };
}

/** A month has no fixed length. */
function microsOf(constant: Value, { type }: Expression): bigint | undefined {
  if (constant === null) return undefined;
  if (type.kind === 'dayTime') return constant as bigint;
  if (type.kind !== 'interval') return undefined;
  const [months, days, micros] = constant as [number, number, bigint];
  return months === 0 ? BigInt(days) * DAY_MICROS + micros : undefined;
}
