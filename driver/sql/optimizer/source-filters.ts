/** Puts conditions in the terms that a source understands. */
import { sameType } from '../../../common/sql/types.ts';
import type { Value } from '../../../common/sql/values.ts';
import { calledName, type Expression } from '../plan/expression.ts';
import type { SourceFilter } from '../sources/table.ts';

/** Each comparison's name once its operands have changed places. */
const MIRRORED: Record<string, string> = {
  '=': '=',
  '<=>': '<=>',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

/** A pattern of `LIKE` whose only special character is the `%` at its end. */
const PREFIX_PATTERN = /^[^%_\\]+%$/;

/** Only a filter that is true, false and null for the same rows will do, since it may be negated. */
export function sourceFilterOf(
  condition: Expression,
  positions: ReadonlyMap<number, number>,
): SourceFilter | undefined {
  const name = calledName(condition);
  const { args } = condition;
  if (name === undefined) return undefined;
  if (name === 'and' || name === 'or' || name === 'not') {
    const operands = args.map((arg) => sourceFilterOf(arg, positions));
    if (!operands.every((operand) => operand !== undefined)) return undefined;
    return name === 'not' ? { kind: 'not', operand: operands[0]! } : { kind: name, operands };
  }

  const isMirrored = Object.hasOwn(MIRRORED, name) && args[0]!.kind !== 'attribute';
  const [subject, ...others] = isMirrored ? args.toReversed() : args;
  if (subject?.kind !== 'attribute') return undefined;
  const column = positions.get(subject.id);
  if (column === undefined || column < 0) return undefined;
  const values = others.map(({ constant }) => constant);
  if (name === '<=>' && values[0] === null) return { kind: 'isNull', column };
  if (!values.every((value) => value !== undefined && value !== null)) return undefined;
  if (!others.every(({ type }) => sameType(type, subject.type))) return undefined;
  return testOf(isMirrored ? MIRRORED[name]! : name, column, values);
}

/** For a call of a function on a column and some constants, none of which is null. */
function testOf(name: string, column: number, values: Value[]): SourceFilter | undefined {
  const [value, second] = values as [Value, Value];
  switch (name) {
    case '=':
    case '<':
    case '<=':
    case '>':
    case '>=':
      return { kind: name, column, value };
    case '<=>':
      return both({ kind: 'isNotNull', column }, { kind: '=', column, value });
    case 'between':
      return both({ kind: '>=', column, value }, { kind: '<=', column, value: second });
    case 'in':
      return { kind: 'in', column, values };
    case 'isnull':
      return { kind: 'isNull', column };
    case 'isnotnull':
      return { kind: 'isNotNull', column };
    case 'startswith':
      return typeof value === 'string' ? { kind: 'startsWith', column, value } : undefined;
    case 'like': {
      const pattern = value as string;
      const usesOwnEscape = typeof second === 'string' && pattern.includes(second);
      if (usesOwnEscape || !PREFIX_PATTERN.test(pattern)) return undefined;
      return { kind: 'startsWith', column, value: pattern.slice(0, -1) };
    }
    default:
      return undefined;
  }
}

const both = (...operands: SourceFilter[]): SourceFilter => ({ kind: 'and', operands });
