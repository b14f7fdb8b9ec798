import type { SortTerm } from '../plan/syntax.ts';
import type { Parser } from './parser.ts';

export function direction(p: Parser): Omit<SortTerm, 'term'> {
  const ascending = p.acceptAny('ASC', 'DESC') !== 'DESC';
  const nullsFirst = p.accept('NULLS') ? p.expectAny('FIRST', 'LAST') === 'FIRST' : ascending;
  return { ascending, nullsFirst };
}

export function sortTerms(p: Parser): SortTerm[] {
  return p.list(() => ({ term: p.expression(), ...direction(p) }));
}
