import { deserialize } from 'node:v8';
import type { FetchModule, LoadedClosure } from '../../common/closure/contract.ts';
import { type Graph, GRAPH_VERSION, type Recipe } from '../../common/closure/graph.ts';
import { PermanentError } from '../../common/errors.ts';
import { compile } from './compile.ts';
import { loaderFor, loadModule } from './modules.ts';
import { Rebuild } from './rebuild.ts';

/** Does the slow part of rebuilding a closure, once: decodes it, compiles it, loads its packages. */
export async function loadClosure(
  bytes: Uint8Array,
  fetchModule: FetchModule,
): Promise<LoadedClosure> {
  const graph = deserialize(bytes) as Graph;
  if (graph.version !== GRAPH_VERSION) {
    throw new PermanentError(
      `The driver sent functions in format ${graph.version}, but this executor reads format ` +
        `${GRAPH_VERSION}. Run the same version of Kindling on both.`,
    );
  }

  const prepared = new Map<Recipe, unknown>();
  for (const { recipe } of graph.shapes) {
    if (recipe.kind === 'function') prepared.set(recipe, compile(recipe.code));
    if (recipe.kind === 'loader') prepared.set(recipe, loaderFor(recipe.style, recipe.from));
    if (recipe.kind === 'reference' && recipe.reference.module.kind !== 'shared') {
      prepared.set(recipe, (await loadModule(recipe.reference.module, fetchModule)).exports);
    }
  }
  const handles: number[] = [];
  for (let node = 0; node * 3 < graph.nodes.length; node++) {
    if (graph.shapes[graph.nodes[node * 3]!]!.recipe.kind === 'handle') handles.push(node);
  }
  return { instantiate: (hooks) => new Rebuild(graph, prepared, hooks).run(handles) };
}
