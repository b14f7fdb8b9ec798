import type { Relation } from '../plan/relation.ts';
import type { Term } from '../plan/syntax.ts';
import { seesColumnAlias, seesTableAlias } from './lookahead.ts';
import type { Parser } from './parser.ts';

/** An expression, perhaps with `[AS] name` or `[AS] (name, …)`. */
export function namedExpression(p: Parser): Term {
  const first = p.peek();
  const term = p.expression();
  if (!p.accept('AS') && !seesColumnAlias(p) && !p.sees('(')) return term;
  const names = p.sees('(') ? p.nameList() : [p.simpleName()];
  return { kind: 'alias', term, names, position: p.since(first) };
}

export function aliased(input: Relation, name: string, columns?: string[]): Relation {
  const renamed: Relation = columns ? { kind: 'toDF', input, names: columns } : input;
  return { kind: 'alias', input: renamed, qualifier: [name] };
}

/** Takes `[AS] name [(column, …)]` if it comes next. */
export function tableAlias(p: Parser): { name: string; columns?: string[] } | undefined {
  if (!p.accept('AS') && !seesTableAlias(p)) return undefined;
  return { name: p.name(), columns: p.sees('(') ? p.nameList() : undefined };
}

export function withTableAlias(p: Parser, input: Relation): Relation | undefined {
  const first = p.peek();
  const alias = tableAlias(p);
  return alias && { ...aliased(input, alias.name, alias.columns), position: p.since(first) };
}
