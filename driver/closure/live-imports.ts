import { placeIn } from './origin.ts';
import { Refusal } from './refusal.ts';
import { exportsOf, importsOf } from './script-syntax.ts';
import { type Binding, isAssigned } from './sharing.ts';

function isModuleVariable({ scope, origin }: Binding): boolean {
  return scope?.description === 'Module' && origin.script?.owner === 'user';
}

/**
 * An ES module's import follows the variable that it names, but V8 shows it as a variable of its
 * own. If shipped code assigned to the export, a copy of the import would silently fall behind.
 */
export function checkLiveImports(
  bindings: readonly Binding[],
  namespaces: Iterable<[namespace: object, membersUsed: string[]]>,
): void {
  const variables = bindings.filter(isModuleVariable);
  const used = [...namespaces];
  for (const { name, value, origin, uses } of variables.filter(isAssigned)) {
    const exported = exportsOf(origin.script!).get(name);
    if (exported === undefined) continue;
    const isImported =
      variables.some(
        (other) =>
          importsOf(other.origin.script!).get(other.name)?.name === exported &&
          Object.is(other.value, value),
      ) ||
      used.some(
        ([namespace, members]) =>
          members.includes(exported) && Object.is(Reflect.get(namespace, exported), value),
      );
    if (!isImported) continue;
    throw new Refusal(
      'is assigned by one function and imported by another, which would not see the change',
      `Export a function that returns \`${name}\`, or run the application with \`kindling submit\`.`,
      { name, place: () => placeIn(origin, uses.find(({ assigns }) => assigns)!.start) },
    );
  }
}
