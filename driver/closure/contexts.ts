/**
 * Tells whether two scopes that look alike are one, as with two fresh counters from one factory.
 * Only a heap snapshot shows that, and it is slow, so this is the last resort and is remembered.
 */
import type { HeapProfiler } from 'node:inspector';
import { collect, post, withObjectId } from './inspector.ts';
import { type Origin, placeIn } from './origin.ts';
import { Refusal } from './refusal.ts';

interface Variable {
  name: string;
  origin: Origin;
  uses: readonly { start: number }[];
}

const LARGEST_HEAP = 256 * 2 ** 20;

interface SnapshotJson {
  snapshot: { meta: { node_fields: string[]; edge_fields: string[]; edge_types: [string[]] } };
  nodes: number[];
  edges: number[];
  strings: string[];
}

/** A node is named by its offset in `nodes`. */
class Snapshot {
  readonly #json: SnapshotJson;
  readonly #firstEdges: Uint32Array;
  readonly #nodesById = new Map<number, number>();

  constructor(json: SnapshotJson, wantedIds: ReadonlySet<number>) {
    this.#json = json;
    const { node_fields: fields, edge_fields: edgeFields } = json.snapshot.meta;
    const [id, edgeCount] = [fields.indexOf('id'), fields.indexOf('edge_count')];
    this.#firstEdges = new Uint32Array(json.nodes.length / fields.length + 1);
    for (let node = 0, index = 0; node < json.nodes.length; node += fields.length, index++) {
      const edges = json.nodes[node + edgeCount]! * edgeFields.length;
      this.#firstEdges[index + 1] = this.#firstEdges[index]! + edges;
      if (wantedIds.has(json.nodes[node + id]!)) this.#nodesById.set(json.nodes[node + id]!, node);
    }
  }

  #nameOf(node: number): string {
    const { nodes, strings, snapshot } = this.#json;
    return strings[nodes[node + snapshot.meta.node_fields.indexOf('name')]!]!;
  }

  #edgesOf(node: number): { type: string; name?: string; to: number }[] {
    const { edges, strings, snapshot } = this.#json;
    const index = node / snapshot.meta.node_fields.length;
    const found = [];
    const step = snapshot.meta.edge_fields.length;
    for (let at = this.#firstEdges[index]!; at < this.#firstEdges[index + 1]!; at += step) {
      const type = snapshot.meta.edge_types[0][edges[at]!]!;
      const isNamed = type !== 'element' && type !== 'hidden';
      found.push({ type, name: isNamed ? strings[edges[at + 1]!] : undefined, to: edges[at + 2]! });
    }
    return found;
  }

  #follow(node: number, name: string): number | undefined {
    return this.#edgesOf(node).find((edge) => edge.type === 'internal' && edge.name === name)?.to;
  }

  /** A variable that holds a small integer has no edge, so names are read from the scope's info. */
  #declares(context: number, name: string): boolean {
    const info = this.#follow(context, 'scope_info');
    const parts = info === undefined ? [] : this.#edgesOf(info).map(({ to }) => to);
    // A scope with many variables keeps their names in a table of their own.
    const tables = parts.filter((part) => !/ScopeInfo|Map/.test(this.#nameOf(part)));
    const names = [
      ...parts,
      ...tables.flatMap((table) => this.#edgesOf(table).map(({ to }) => to)),
    ];
    return names.some((node) => this.#nameOf(node) === name);
  }

  contextOf(functionId: number, name: string): number | undefined {
    let context = this.#follow(this.#nodesById.get(functionId)!, 'context');
    while (context !== undefined && !this.#declares(context, name)) {
      context = this.#follow(context, 'previous');
    }
    return context;
  }
}

/** A function never changes its scopes. But contexts are comparable only within one snapshot. */
const remembered = new WeakMap<object, { snapshot: symbol; contexts: Map<string, number> }>();

function unknowable({ name, origin, uses }: Variable): Refusal {
  return new Refusal(
    'is assigned by one function and used by another, and Kindling cannot tell whether they share it',
    `Keep it in an object, as in \`const state = { ${name} }\`, or declare it at the top of its file.`,
    { name, place: () => placeIn(origin, uses[0]!.start) },
  );
}

function remember(variables: readonly Variable[]): void {
  if (process.memoryUsage().heapUsed > LARGEST_HEAP) throw unknowable(variables[0]!);
  try {
    const chunks = collect<HeapProfiler.AddHeapSnapshotChunkEventDataType>(
      'HeapProfiler.takeHeapSnapshot',
      'HeapProfiler.addHeapSnapshotChunk',
    );
    const ids = variables.map(({ origin }) =>
      withObjectId(origin.fn, (objectId) => {
        type Result = HeapProfiler.GetHeapObjectIdReturnType;
        return Number(
          post<Result>('HeapProfiler.getHeapObjectId', { objectId }).heapSnapshotObjectId,
        );
      }),
    );
    const json = JSON.parse(chunks.map(({ chunk }) => chunk).join('')) as SnapshotJson;
    const heap = new Snapshot(json, new Set(ids));
    const snapshot = Symbol();
    for (const { origin } of variables)
      remembered.set(origin.fn, { snapshot, contexts: new Map() });
    for (const [index, variable] of variables.entries()) {
      const context = heap.contextOf(ids[index]!, variable.name);
      if (context === undefined) throw unknowable(variable);
      remembered.get(variable.origin.fn)!.contexts.set(variable.name, context);
    }
  } finally {
    // Otherwise every later garbage collection would keep the profiler's ids up to date.
    post('HeapProfiler.disable');
  }
}

/** Numbers that are equal where the variables live in the same scope. */
export function contextsOf<T extends Variable>(variables: readonly T[]): Map<T, number> {
  const snapshot = variables[0] && remembered.get(variables[0].origin.fn)?.snapshot;
  const isKnown = ({ name, origin }: T) => {
    const known = remembered.get(origin.fn);
    return known?.snapshot === snapshot && known?.contexts.has(name);
  };
  if (!variables.every(isKnown)) remember(variables);
  return new Map(variables.map((it) => [it, remembered.get(it.origin.fn)!.contexts.get(it.name)!]));
}
