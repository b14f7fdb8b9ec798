/** A select's clauses run in this order: grouping, `HAVING`, windows, `QUALIFY`, generators, the list. Without groups, generators come before windows if they can. */
import type { Environment } from '../../../common/sql/environment.ts';
import { AnalysisException } from '../../../common/sql/errors.ts';
import type { Scalar } from '../../../common/sql/functions/definition.ts';
import { implementationOf } from '../../../common/sql/functions/registry.ts';
import {
  contains,
  containsKind,
  type Expression,
  fingerprint,
  newAttribute,
  replace,
} from '../plan/expression.ts';
import { label } from '../plan/label.ts';
import { filter, type Item, type Plan, project, uniqueItems } from '../plan/plan.ts';
import type { Select } from '../plan/relation.ts';
import type { Term } from '../plan/syntax.ts';
import { idsOf, outerReferences } from '../plan/traversal.ts';
import { Aggregation } from './aggregation.ts';
import { asCondition } from './checks.ts';
import { generate, type Generator } from './generators.ts';
import { checkKey, groupingKeys, keyLookup } from './grouping-keys.ts';
import { newColumn, type Resolved, sealed, withColumns } from './resolved.ts';
import { type Context, type Lookup, resolveIn, type Scope, scopeOf } from './scope.ts';
import { SelectList } from './select-list.ts';
import { withSessionWindow } from './session-window.ts';
import { withTimeWindow } from './special-forms.ts';
import type { Selected } from './stars.ts';
import { withKnownMembership } from './subqueries.ts';
import { Windowing } from './windowing.ts';

/** A select whose expressions are resolved, but not yet given to operators. */
export interface Clauses {
  entries: Selected[];
  generators?: Generator[];
  grouping?: { keys: Expression[]; sets?: number[][] };
  having?: Expression;
  qualify?: Expression;
}

export function resolveSelect(
  select: Omit<Select, 'kind' | 'input'>,
  source: Resolved,
  context: Context,
): Resolved {
  const { groupBy } = select;
  const keyTerms = groupBy && groupBy.keys !== 'all' ? groupBy.keys : [];
  const input = withTimeWindow(
    withSessionWindow(source, select, context),
    [...keyTerms, ...select.items],
    context,
  );
  const list = new SelectList(input, context);
  if (select.keepsKeys) for (const term of keyTerms) list.add(term);
  const kept = list.values;
  for (const term of select.items) list.add(term);

  const keys = select.keepsKeys
    ? kept
    : groupBy &&
      groupingKeys(groupBy, Boolean(select.isSql), list, scopeOf(context, input, list.aliases));
  for (const key of keys ?? []) checkKey(key, context);
  const inner = scopeOf(context, input);
  const outputs = list.outputs();
  const above = (...lookups: Lookup[]): Scope => ({
    ...inner,
    lookups,
    aggregateLookups: [...inner.lookups, list.aliases],
  });
  const havingLookups = [keyLookup(keys ?? [], inner), outputs, ...inner.lookups];
  const havingScope = { ...above(...havingLookups), isHaving: true };
  const having = select.having && resolveHaving(select.having, havingScope);
  const qualify =
    select.qualify &&
    asCondition(resolveIn(above(...inner.lookups, outputs), select.qualify), context.env);

  const all = [
    ...list.values,
    ...list.generators.map(({ array }) => array),
    ...(qualify ? [qualify] : []),
  ];
  const aggregates =
    keys ||
    having ||
    all.some((value) => contains(value, ({ kind }) => kind === 'aggregate' || kind === 'grouping'));
  const grouping = aggregates ? { keys: keys ?? [], sets: groupBy?.sets } : undefined;
  const clauses = { entries: list.entries, generators: list.generators, grouping, having, qualify };
  return assemble(clauses, input, context, above(outputs, ...inner.lookups));
}

/** With `laterScope`, a sort or a filter above the select may reach into it. */
export function assemble(
  clauses: Clauses,
  input: Resolved,
  context: Context,
  laterScope?: Scope,
): Resolved {
  const first = build(clauses, [], input.plan, context);
  const columns = clauses.entries.map(({ value, column }, i) => {
    const attribute = {
      ...first.items[i]!.attribute,
      name: value.name!,
      metadata: value.metadata,
      shownAs: undefined,
    };
    return column
      ? { ...column, attribute, isHidden: false, windowOf: undefined }
      : newColumn(attribute);
  });
  const plan = project(first.plan, first.items);
  const resolved = (clauses.grouping ? sealed : withColumns)(input, plan, columns);
  if (!laterScope) return resolved;
  const reopen = (terms: Term[]) => {
    const { plan, items, extras } = build(
      clauses,
      terms.map((term) => resolveIn(laterScope, term)),
      input.plan,
      context,
    );
    // What was built anew has other ids, and the columns must keep theirs.
    const original = first.items.map(({ attribute }, i) => ({ attribute, value: items[i]!.value }));
    const selected = new Map(
      original.map(({ attribute, value }) => [fingerprint(value), attribute]),
    );
    const values = extras.map((extra) => replace(extra, (part) => selected.get(fingerprint(part))));
    return { plan: project(plan, uniqueItems(original)), values };
  };
  return { ...resolved, reopen };
}

function build(clauses: Clauses, extras: Expression[], input: Plan, { env }: Context) {
  const { entries, generators = [], grouping } = clauses;
  const aggregation = grouping && new Aggregation(input, grouping.keys, grouping.sets, env);
  const windowing = new Windowing(env);
  const rewrite = (value: Expression) => windowing.rewrite(aggregation?.rewrite(value) ?? value);
  const values = entries.map(({ value }) => withKnownMembership(rewrite(value)));
  const rewritten = {
    having: clauses.having && unresolvedIfUngrouped(() => rewrite(clauses.having!)),
    qualify: clauses.qualify && rewrite(clauses.qualify),
    generators: generators.map((generator) => ({ ...generator, array: rewrite(generator.array) })),
    extras: extras.map(rewrite),
  };
  const groups = filter(aggregation?.plan() ?? input, rewritten.having);
  const generated = (rows: Plan) => rewritten.generators.reduce(generate, rows);
  const windowed = (rows: Plan) => filter(windowing.plan(rows), rewritten.qualify);
  const windowsComeFirst =
    grouping || clauses.qualify || generators.some(({ array }) => containsKind(array, 'window'));
  const plan = windowsComeFirst ? generated(windowed(groups)) : windowed(generated(groups));
  checkGeneratedInTime(plan, generators);
  const available = idsOf(plan.output);
  const items = values.map((value, i): Item => {
    const isColumn = value.kind === 'attribute' && available.has(value.id);
    const nullable = grouping?.sets ? nullableAgain(value, env) : value.nullable;
    return {
      attribute: isColumn ? value : newAttribute(entries[i]!.value.name!, { ...value, nullable }),
      value,
    };
  });
  return { plan, items, extras: rewritten.extras };
}

/** To Spark's `HAVING`, a column that is not grouped does not exist. */
function unresolvedIfUngrouped(rewrite: () => Expression): Expression {
  try {
    return rewrite();
  } catch (error) {
    if (!(error instanceof AnalysisException) || !error.errorClass.startsWith('MISSING_')) {
      throw error;
    }
    const detail = error.message.slice(`[${error.errorClass}] `.length);
    throw new AnalysisException('UNRESOLVED_COLUMN.WITH_SUGGESTION', detail);
  }
}

function checkGeneratedInTime(plan: Plan, generators: Generator[]): void {
  if (generators.length === 0) return;
  const elements = idsOf(generators.map(({ element }) => element));
  if (!outerReferences(plan).some(({ id }) => elements.has(id))) return;
  throw new AnalysisException(
    'UNRESOLVED_COLUMN.WITH_SUGGESTION',
    "A generator's columns are made after the groups of its select. Move it to a LATERAL VIEW or a subquery.",
  );
}

/** Grouping sets make their keys nullable, so each function is asked again whether it then is. */
function nullableAgain(value: Expression, env: Environment): boolean {
  if (value.nullable || value.kind === 'native') return value.nullable;
  const nulls = value.args.map((arg) => nullableAgain(arg, env));
  if (value.kind !== 'call') return nulls.includes(true);
  const args = value.signature.args.map((arg, i) => ({ ...arg, nullable: nulls[i]! }));
  return (
    implementationOf<Scalar>({ ...value.signature, args, env, partition: 0 }).nullable ??
    nulls.includes(true)
  );
}

function resolveHaving(term: Term, scope: Scope): Expression {
  const condition = asCondition(resolveIn(scope, term), scope.env);
  if (!containsKind(condition, 'window')) return condition;
  throw new AnalysisException(
    'WINDOW_FUNCTION_NOT_ALLOWED_IN_CLAUSE',
    `"${label(condition, scope.env)}" has a window function, which HAVING cannot use. Write QUALIFY, or filter a subquery.`,
    term.position,
  );
}
