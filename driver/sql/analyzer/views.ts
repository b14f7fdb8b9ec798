/** Relations that go by name: common tables, views and the catalog's tables. */
import { AnalysisException } from '../../../common/sql/errors.ts';
import type { Relation } from '../plan/relation.ts';
import type { Analysis, MemoEntry } from './analysis.ts';
import type { Resolved } from './resolved.ts';
import { type Context, relationIn } from './scope.ts';
import { nearest, quotePath } from './suggestions.ts';

/** A query sees each table of the catalog as it first found it. */
const tables = new WeakMap<Analysis, Map<string, MemoEntry<Relation | undefined>>>();

export function resolveNamed(name: string[], context: Context): Resolved {
  const { analysis, views } = context;
  const key = name.join('.').toLowerCase();
  const view = views.get(key);
  if (view) return view();

  if (!tables.has(analysis)) tables.set(analysis, new Map());
  const table = analysis.need(tables.get(analysis)!, quotePath(name), () =>
    analysis.session.lookUpTable(name),
  );
  if (table)
    return relationIn({ ...context, views: new Map(), outer: [], enclosing: undefined }, table);
  const known = nearest(key, views.keys()).map((view) => quotePath(view.split('.')));
  throw new AnalysisException(
    'TABLE_OR_VIEW_NOT_FOUND',
    `There is no table or view named ${quotePath(name)}.${known.length > 0 ? ` The nearest views are: [${known.join(', ')}].` : ''}`,
  );
}

export function withViews(views: ReadonlyMap<string, Relation>, context: Context): Context {
  const apart: Context = { ...context, views: new Map(), outer: [], enclosing: undefined };
  const resolvers = [...views].map(([key, view]) => [key, () => relationIn(apart, view)] as const);
  return { ...context, views: new Map(resolvers) };
}

/**
 * Each common table sees those before it. It is resolved at once, so that an unused one is checked
 * too. That serves its first use, and each later one is resolved anew for columns of its own.
 */
export function withCommonTables(definitions: [string, Relation][], context: Context): Context {
  return definitions.reduce((before, [name, query]) => {
    const unused = [relationIn(before, query)];
    const resolve = () => unused.pop() ?? relationIn(before, query);
    return { ...before, views: new Map(before.views).set(name.toLowerCase(), resolve) };
  }, context);
}
