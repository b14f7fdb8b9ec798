/** Whole queries: common tables, set operations and pipes. */
import { unsupported } from '../../../common/sql/errors.ts';
import type { Relation, SetOperation } from '../plan/relation.ts';
import { aliased } from './aliases.ts';
import { fromClause, inlineTable, namedTable } from './from-clause.ts';
import { organized } from './organization.ts';
import type { Parser } from './parser.ts';
import { pipeStep } from './pipes.ts';
import { select } from './select.ts';

const OPERATIONS = {
  UNION: 'union',
  EXCEPT: 'except',
  MINUS: 'except',
  INTERSECT: 'intersect',
} as const;

/** Longer runs of `UNION ALL` become a balanced tree, so that they stay shallow. */
const MAX_UNION_CHAIN = 16;

function commonTable(p: Parser): [name: string, query: Relation] {
  const name = p.simpleName();
  const hasColumns = p.sees('(') && ['AS', '('].includes(p.peek(p.pastParentheses()).key);
  const columns = hasColumns ? p.nameList() : undefined;
  p.accept('AS');
  const definition = p.parenthesized(() => p.query());
  p.commonTables.push(name.toLowerCase());
  return [name, aliased(definition, name, columns)];
}

/** Takes `WITH …` if it comes next, and gives what puts a query in its scope. */
export function commonTables(p: Parser): (input: Relation) => Relation {
  const first = p.peek();
  if (!p.accept('WITH')) return (input) => input;
  if (p.peek(1).key !== 'AS' && p.seesName(1) && p.accept('RECURSIVE')) {
    throw unsupported('WITH RECURSIVE', p.since(first));
  }
  const tables = p.list(() => commonTable(p));
  const seen = new Set<string>();
  for (const [name] of tables) {
    if (seen.has(name.toLowerCase())) {
      throw p.error('DUPLICATED_CTE_NAMES', `WITH defines ${name} twice.`, first);
    }
    seen.add(name.toLowerCase());
  }
  return (input) => ({ kind: 'with', tables, input });
}

function queryPrimary(p: Parser): Relation {
  if (p.sees('SELECT')) return select(p);
  if (p.sees('VALUES')) return inlineTable(p);
  if (p.accept('TABLE')) return namedTable(p);
  if (p.sees('(')) return p.parenthesized(() => p.query());
  if (!p.accept('FROM')) throw p.unexpected('a query');
  const input = fromClause(p);
  return p.sees('SELECT') ? select(p, input) : input;
}

function combine(p: Parser, left: Relation, operand: (p: Parser) => Relation): Relation {
  p.deepen();
  const first = p.peek();
  const operation = OPERATIONS[p.expectAny('UNION', 'EXCEPT', 'MINUS', 'INTERSECT')];
  const all = p.acceptAny('ALL', 'DISTINCT') === 'ALL';
  const position = p.since(first);
  const right = p.nested(() => operand(p));
  return { kind: 'setOperation', operation, left, right, all, position };
}

function intersections(p: Parser): Relation {
  let left = queryPrimary(p);
  while (p.sees('INTERSECT')) left = combine(p, left, queryPrimary);
  return left;
}

function unionAll(inputs: Relation[]): Relation {
  const union = (left: Relation, right: Relation): SetOperation => ({
    kind: 'setOperation',
    operation: 'union',
    left,
    right,
    all: true,
  });
  if (inputs.length <= MAX_UNION_CHAIN) return inputs.reduce(union);
  const half = Math.ceil(inputs.length / 2);
  return union(unionAll(inputs.slice(0, half)), unionAll(inputs.slice(half)));
}

function setOperations(p: Parser): Relation {
  let left = intersections(p);
  while (p.seesAny('UNION', 'EXCEPT', 'MINUS')) {
    if (p.sees('UNION', 'ALL')) {
      p.deepen();
      const inputs = [left];
      while (p.accept('UNION', 'ALL')) inputs.push(p.nested(() => intersections(p)));
      left = unionAll(inputs);
    } else {
      left = combine(p, left, intersections);
    }
  }
  return left;
}

export function query(p: Parser): Relation {
  const inScope = commonTables(p);
  let relation = organized(p, setOperations(p));
  while (p.accept('|>')) {
    p.deepen();
    const isSetOperation = p.peek().key in OPERATIONS;
    relation = isSetOperation ? combine(p, relation, queryPrimary) : pipeStep(p, relation);
  }
  return inScope(relation);
}
