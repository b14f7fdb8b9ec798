import { literalLabel } from '../../../common/sql/casts/index.ts';
import { environmentOf } from '../../../common/sql/environment.ts';
import { typeSql } from '../../../common/sql/types.ts';
import type { CallTerm, Term } from '../plan/syntax.ts';

const MAX_DEPTH = 100;

/** A term as a `Column` prints itself. It is for reading, and not for parsing. */
export function termText(term: Term, depth = 0): string {
  if (depth > MAX_DEPTH) return '…';
  const textOf = (inner: Term) => termText(inner, depth + 1);
  switch (term.kind) {
    case 'literal':
      return literalLabel(term.value, term.type, environmentOf({}));
    case 'typedText':
      return `${typeSql(term.type)} '${term.text}'`;
    case 'column':
      return term.name.join('.');
    case 'star':
      return term.pattern ?? [...term.qualifier, '*'].join('.');
    case 'ordinal':
      return `#${term.index}`;
    case 'alias':
      return `${textOf(term.term)} AS ${term.names.join(', ')}`;
    case 'call':
      return callText(term, term.args.map(textOf)) + (term.over ? ' OVER (…)' : '');
    case 'cast':
      return `${term.mode === 'try' ? 'TRY_' : ''}CAST(${textOf(term.term)} AS ${typeSql(term.type)})`;
    case 'extract':
      return `${textOf(term.term)}[${textOf(term.key)}]`;
    case 'withField':
      return `update_fields(${textOf(term.term)}, ${term.path.join('.')})`;
    case 'lambda':
      return `(${term.variables.join(', ')}) -> ${textOf(term.body)}`;
    case 'subquery':
      return `${term.form}(subquery)`;
  }
}

function callText({ name, distinct }: CallTerm, texts: string[]): string {
  if (/^(\W+|and|or)$/.test(name)) return `(${texts.join(` ${name.toUpperCase()} `)})`;
  return `${name.replace(/^\$/, '')}(${distinct ? 'DISTINCT ' : ''}${texts.join(', ')})`;
}
