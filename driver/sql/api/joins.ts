import { check } from '../../../common/arguments.ts';
import { AnalysisException } from '../../../common/sql/errors.ts';
import type { Join, JoinType } from '../plan/relation.ts';
import { Column } from './column.ts';

const JOIN_TYPES = {
  inner: 'inner',
  cross: 'cross',
  left: 'left',
  left_outer: 'left',
  right: 'right',
  right_outer: 'right',
  outer: 'full',
  full: 'full',
  full_outer: 'full',
  semi: 'semi',
  left_semi: 'semi',
  anti: 'anti',
  left_anti: 'anti',
} as const satisfies Record<string, JoinType>;

/** Case and underscores do not matter. */
export type JoinKind = keyof typeof JOIN_TYPES | (string & {});

/** A condition, or the names of columns that must be equal, which the result then has once. */
export type JoinCondition = Column | string | readonly string[] | readonly Column[];

const plain = (name: string) => name.toLowerCase().replaceAll('_', '');

export function joinTypeOf(kind: JoinKind): JoinType {
  const found = Object.entries(JOIN_TYPES).find(([name]) => plain(name) === plain(String(kind)));
  if (found) return found[1];
  const known = Object.keys(JOIN_TYPES).join(', ');
  throw new AnalysisException(
    'UNSUPPORTED_JOIN_TYPE',
    `There is no join of type '${kind}'. Use one of ${known}.`,
  );
}

export function joinCondition(on: JoinCondition | null | undefined): Pick<Join, 'on' | 'using'> {
  const parts: unknown[] = [on ?? []].flat();
  if (parts.length === 0) return {};
  if (parts.every((part) => typeof part === 'string')) return { using: parts };
  const areColumns = parts.every((part) => part instanceof Column);
  check(areColumns, 'The condition of join()', on, 'a Column, or the names of columns');
  return { on: (parts as Column[]).reduce((all, part) => all.and(part)).term };
}
