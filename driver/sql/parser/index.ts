/** Spark's SQL as text, to terms, relations and statements. */
import { ParseException } from '../../../common/sql/errors.ts';
import type { Term } from '../plan/syntax.ts';
import { namedExpression } from './aliases.ts';
import { type Parameters, Parser } from './parser.ts';
import type { Statement } from './statement.ts';
import { statement } from './statements.ts';

export { parseSchema, parseType } from '../../../common/sql/syntax/index.ts';
export type { Parameters } from './parser.ts';

function whole<T>(p: Parser, rule: () => T): T {
  const result = rule();
  p.expectEnd();
  p.windows.finish();
  return result;
}

export function parseStatement(text: string, parameters?: Parameters): Statement {
  const p = new Parser(text, parameters);
  if (p.peek().kind === 'end') {
    throw new ParseException('PARSE_EMPTY_STATEMENT', 'The statement is empty.');
  }
  return whole(p, () => {
    const parsed = statement(p);
    while (p.sees(';')) p.next();
    return parsed;
  });
}

/** An expression, perhaps with an alias. */
export function parseTerm(text: string): Term {
  const p = new Parser(text);
  return whole(p, () => namedExpression(p));
}

/** The parts of a name such as ``sales.`last year` ``. */
export function parseName(text: string): string[] {
  const p = new Parser(text);
  return whole(p, () => p.objectName());
}
