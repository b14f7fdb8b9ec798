/** No keyword is reserved, so what a word means depends on what follows it. */
import type { Parser } from './parser.ts';

const QUERY_STARTS = new Set(['SELECT', 'WITH', 'VALUES', 'TABLE', 'FROM']);
const SET_OPERATORS = ['UNION', 'EXCEPT', 'MINUS', 'INTERSECT'];
const BY_CLAUSES = ['ORDER', 'SORT', 'CLUSTER', 'DISTRIBUTE'];
const QUERY_SEQUELS = new Set([...SET_OPERATORS, ...BY_CLAUSES, 'LIMIT', 'OFFSET', '|>', ')']);
const JOIN_WORDS = ['JOIN', 'INNER', 'CROSS', 'LEFT', 'RIGHT', 'FULL', 'SEMI', 'ANTI', 'NATURAL'];
const PIPE_STEPS = new Set([
  ...SET_OPERATORS,
  ...BY_CLAUSES,
  ...JOIN_WORDS,
  ...'SELECT EXTEND SET DROP AS WHERE AGGREGATE LIMIT PIVOT UNPIVOT TABLESAMPLE'.split(' '),
]);
const NO_TABLE_ALIASES = new Set([...SET_OPERATORS, ...JOIN_WORDS, 'LATERAL', 'ON', 'USING']);

/** Whether the token ends an item of a list, so that the word before it can only be a name. */
export function endsItem(p: Parser, ahead: number): boolean {
  const { kind, key } = p.peek(ahead);
  return kind === 'end' || [',', ')', ';', '|>', 'FROM'].includes(key);
}

/** A lone `|` starts a step too, where it cannot be the operator. */
export function seesPipe(p: Parser): boolean {
  if (!p.sees('|')) return p.sees('|>');
  const isCall = p.peek(2).key === '(' && ['AGGREGATE', 'LEFT', 'RIGHT'].includes(p.peek(1).key);
  return PIPE_STEPS.has(p.peek(1).key) && !isCall && !endsItem(p, 2);
}

export function startsQuery(p: Parser, ahead = 0): boolean {
  if (!QUERY_STARTS.has(p.peek(ahead).key) || endsItem(p, ahead + 1)) return false;
  const { kind, key } = p.peek(ahead + 1);
  return kind !== 'symbol' || ['(', '*', '-', '+', '~', '!', '?', ':', '/*+'].includes(key);
}

/** Tells `((SELECT 1) UNION (SELECT 2))` from `((SELECT 1) + 2)`. */
export function seesSubquery(p: Parser, ahead = 0): boolean {
  if (p.peek(ahead).key !== '(') return false;
  let inner = ahead + 1;
  for (; p.peek(inner).key === '('; inner++) {
    if (!QUERY_SEQUELS.has(p.peek(p.pastParentheses(inner)).key)) return false;
  }
  return p.peek(inner).key === 'SELECT' || startsQuery(p, inner);
}

export function startsClause(p: Parser, ahead = 0): boolean {
  const { key } = p.peek(ahead);
  const following = p.peek(ahead + 1).key;
  if (BY_CLAUSES.includes(key) || key === 'GROUP') return following === 'BY';
  if (SET_OPERATORS.includes(key)) return !endsItem(p, ahead + 1);
  switch (key) {
    case 'FROM':
    case 'WHERE':
    case 'HAVING':
    case 'LIMIT':
    case 'OFFSET':
    case 'QUALIFY':
      return !endsItem(p, ahead + 1);
    case 'WINDOW':
      return p.peek(ahead + 2).key === 'AS';
    case 'LATERAL':
      return following === 'VIEW';
    default:
      return false;
  }
}

/** Whether an alias without `AS` comes next, after an expression. */
export function seesColumnAlias(p: Parser): boolean {
  return p.seesName() && !startsClause(p);
}

export function seesTableAlias(p: Parser): boolean {
  if (!seesColumnAlias(p) || NO_TABLE_ALIASES.has(p.peek().key)) return false;
  if (p.seesAny('PIVOT', 'UNPIVOT', 'TABLESAMPLE')) {
    return !['(', 'INCLUDE', 'EXCLUDE'].includes(p.peek(1).key);
  }
  return !p.seesAny('SELECT', 'INSERT');
}

/** Whether `ALL` is a whole list of keys, and not the start of an expression. */
export function seesAll(p: Parser): boolean {
  const { kind, key } = p.peek(1);
  return p.sees('ALL') && (kind !== 'symbol' || [')', ';', '|>'].includes(key));
}
