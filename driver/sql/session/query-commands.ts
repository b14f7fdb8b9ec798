/** The commands that tell about queries and functions. */
import { AnalysisException } from '../../../common/sql/errors.ts';
import { builtIns } from '../../../common/sql/functions/registry.ts';
import { quoteName } from '../../../common/sql/types.ts';
import { columnRows, descriptionOf } from '../catalog/describe.ts';
import { Query } from '../execution/query.ts';
import type { StatementOf } from '../parser/statement.ts';
import type { Relation } from '../plan/relation.ts';
import { matcher, resultOf, textResult } from './results.ts';
import type { Scope } from './scope.ts';

/** These are no entries of the function table, since they depend on the query around them. */
const ANALYZER_FUNCTIONS = ['grouping', 'grouping_id', 'input_file_name', 'window', 'window_time'];

export function builtInNames(): string[] {
  return [...builtIns.keys(), ...ANALYZER_FUNCTIONS].filter((name) => !name.startsWith('$'));
}

export async function explain(scope: Scope, command: StatementOf<'explain'>): Promise<Relation> {
  const { statement, mode } = command;
  const query = 'query' in statement ? statement.query : undefined;
  const plan = query ? await new Query(scope, scope.bind(query)).explain(mode) : '';
  const heading = statement.kind === 'query' ? '' : `== Command ==\n${statement.kind}\n\n`;
  return resultOf('plan STRING', [[heading + plan]]);
}

export async function describeQuery(scope: Scope, { query }: StatementOf<'describeQuery'>) {
  return descriptionOf(columnRows(await new Query(scope, scope.bind(query)).schema()));
}

export function showFunctions(scope: Scope, statement: StatementOf<'showFunctions'>): Relation {
  const names = new Set([
    ...(statement.scope === 'USER' ? [] : builtInNames()),
    ...(statement.scope === 'SYSTEM' ? [] : scope.functions.keys()),
  ]);
  const shown = [...names].filter(matcher(statement.pattern)).sort();
  return textResult(
    ['function'],
    shown.map((name) => [name]),
  );
}

export function describeFunction(scope: Scope, statement: StatementOf<'describeFunction'>) {
  const name = statement.name.toLowerCase();
  const udf = scope.lookUpFunction(name);
  if (!udf && !builtInNames().includes(name)) {
    const detail = `There is no function ${quoteName(name)}. SHOW FUNCTIONS lists them all.`;
    throw new AnalysisException('UNRESOLVED_ROUTINE', detail);
  }
  const kind = udf ? `registered ${udf.kind}` : `built-in ${builtIns.get(name)?.kind ?? 'scalar'}`;
  return textResult(['function_desc'], [[`Function: ${name}`], [`Kind: ${kind}`]]);
}
