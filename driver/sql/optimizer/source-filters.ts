import { sameType } from '../../../common/sql/types.ts';
import { calledName, type Expression } from '../plan/expression.ts';
import type { SourceFilter } from '../sources/table.ts';

const MIRRORED = { '=': '=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;

/** The condition in the terms that a source understands, if it has exactly such a form. */
export function sourceFilterOf(
  condition: Expression,
  positions: ReadonlyMap<number, number>,
): SourceFilter | undefined {
  const name = calledName(condition);
  const { args } = condition;
  if (name === 'and' || name === 'or' || name === 'not') {
    const operands = args.map((arg) => sourceFilterOf(arg, positions));
    if (!operands.every((operand) => operand !== undefined)) return undefined;
    return name === 'not' ? { kind: 'not', operand: operands[0]! } : { kind: name, operands };
  }
  const columnOf = (value: Expression | undefined) => {
    const position = value?.kind === 'attribute' ? positions.get(value.id) : undefined;
    return position !== undefined && position >= 0 ? position : undefined;
  };
  const isComparison = name !== undefined && Object.hasOwn(MIRRORED, name);
  const isMirrored = isComparison && columnOf(args[0]) === undefined;
  const [subject, ...others] = isMirrored ? args.toReversed() : args;
  const column = columnOf(subject);
  const values = others.map(({ constant }) => constant);
  if (column === undefined || !values.every((value) => value !== undefined && value !== null))
    return undefined;
  if (!others.every(({ type }) => sameType(type, subject!.type))) return undefined;

  if (isComparison) {
    const kind = name as keyof typeof MIRRORED;
    return { kind: isMirrored ? MIRRORED[kind] : kind, column, value: values[0]! };
  }
  switch (name) {
    case 'in':
      return { kind: 'in', column, values };
    case 'between':
      return {
        kind: 'and',
        operands: [
          { kind: '>=', column, value: values[0]! },
          { kind: '<=', column, value: values[1]! },
        ],
      };
    case 'isnull':
      return { kind: 'isNull', column };
    case 'isnotnull':
      return { kind: 'isNotNull', column };
    case 'startswith':
      return typeof values[0] === 'string'
        ? { kind: 'startsWith', column, value: values[0] }
        : undefined;
    default:
      return undefined;
  }
}
