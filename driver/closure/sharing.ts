/**
 * Finds the variables that shipped code assigns to and that several functions see. The inspector
 * shows each function a copy of its scopes, so which copies are of one scope has to be worked out.
 */
import { contextsOf } from './contexts.ts';
import type { Use } from './function-text.ts';
import type { Scope } from './inspector.ts';
import type { Origin } from './origin.ts';
import { isTopLevel } from './script-syntax.ts';

/** One function's view of one variable. */
export interface Binding {
  name: string;
  value: unknown;
  uses: readonly Use[];
  origin: Origin;
  /** None for a global, or for something that is not really a variable, such as `import`. */
  scope?: Scope;
}

/** The one home of a shared variable. Functions that use it are edited to say `name.v`. */
export interface Cell {
  v: unknown;
}

export function isAssigned({ uses }: Binding): boolean {
  return uses.some(({ assigns }) => assigns);
}

function isGlobal({ scope }: Binding): boolean {
  return !scope || scope.description === 'Script';
}

/** Whether nothing that can be seen tells the two variables apart. */
function looksSame(a: Binding, b: Binding): boolean {
  if (isGlobal(a) || isGlobal(b)) return isGlobal(a) && isGlobal(b);
  const [first, second] = [a.scope!, b.scope!];
  if (a.origin.script !== b.origin.script || first.description !== second.description) return false;
  const depth = ({ origin, scope }: Binding) =>
    origin.scopes.length - origin.scopes.indexOf(scope!);
  const names = Object.keys(first.variables);
  return (
    depth(a) === depth(b) &&
    names.length === Object.keys(second.variables).length &&
    names.every(
      (name) =>
        name in second.variables && Object.is(first.variables[name], second.variables[name]),
    )
  );
}

function isSurelyOneVariable(group: Binding[]): boolean {
  const { scope } = group[0]!;
  if (isGlobal(group[0]!) || scope!.description === 'Module') return true;
  // Two runs of the same code make different functions, so a scope that holds one is unique.
  const held = new Set(Object.values(scope!.variables));
  if (group.some(({ origin }) => held.has(origin.fn))) return true;
  return group.every(
    ({ name, origin: { script, location } }) => script && isTopLevel(script, location!, name),
  );
}

function partition<T>(items: readonly T[], together: (a: T, b: T) => boolean): T[][] {
  const groups: T[][] = [];
  for (const item of items) {
    const group = groups.find(([first]) => together(first!, item));
    if (group) group.push(item);
    else groups.push([item]);
  }
  return groups;
}

function needsCell(group: Binding[]): boolean {
  return group.length > 1 && group.some(isAssigned);
}

/** The cell of each binding that needs one. */
export function shareVariables(bindings: readonly Binding[]): Map<Binding, Cell> {
  const assigned = new Set(bindings.filter(isAssigned).map(({ name }) => name));
  const groups = partition(
    bindings.filter(({ name }) => assigned.has(name)),
    (a, b) => a.name === b.name && looksSame(a, b),
  ).filter(needsCell);

  const sure = groups.filter(isSurelyOneVariable);
  const doubtful = groups.filter((group) => !sure.includes(group));
  const contexts = contextsOf(doubtful.flat());
  const resolved = doubtful.flatMap((group) =>
    partition(group, (a, b) => contexts.get(a) === contexts.get(b)),
  );

  const cells = new Map<Binding, Cell>();
  for (const group of [...sure, ...resolved].filter(needsCell)) {
    const cell = { v: group[0]!.value };
    for (const binding of group) cells.set(binding, cell);
  }
  return cells;
}
