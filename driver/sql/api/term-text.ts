import { literalLabel } from '../../../common/sql/casts/index.ts';
import { environmentOf } from '../../../common/sql/environment.ts';
import { typeSql } from '../../../common/sql/types.ts';
import type { CallTerm, Term } from '../plan/syntax.ts';

/** A term as a `Column` prints itself. It is for reading, and not for parsing. */
export function termText(term: Term): string {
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
      return `${termText(term.term)} AS ${term.names.join(', ')}`;
    case 'call':
      return callText(term) + (term.over ? ' OVER (…)' : '');
    case 'cast':
      return `${term.mode === 'try' ? 'TRY_' : ''}CAST(${termText(term.term)} AS ${typeSql(term.type)})`;
    case 'extract':
      return `${termText(term.term)}[${termText(term.key)}]`;
    case 'withField':
      return `update_fields(${termText(term.term)}, ${term.path.join('.')})`;
    case 'lambda':
      return `(${term.variables.join(', ')}) -> ${termText(term.body)}`;
    case 'subquery':
      return `${term.form}(subquery)`;
  }
}

function callText({ name, args, distinct }: CallTerm): string {
  const texts = args.map(termText);
  if (/^(\W+|and|or)$/.test(name)) return `(${texts.join(` ${name.toUpperCase()} `)})`;
  return `${name.replace(/^\$/, '')}(${distinct ? 'DISTINCT ' : ''}${texts.join(', ')})`;
}
