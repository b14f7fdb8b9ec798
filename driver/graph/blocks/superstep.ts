/** What Pregel does within one partition. */
import type { VertexId } from '../types.ts';
import type { Addressed } from './chunks.ts';
import type { Side } from './edge-block.ts';
import { flaggedOn } from './routing.ts';
import { flagged, gather, patched, put, type Sparse, sparse, type Values } from './values.ts';
import type { VertexBlock } from './vertex-block.ts';

export type VertexProgram<VD, A> = (id: VertexId, attr: VD, message: A) => VD;

/** How a partition's vertices stand, as against a snapshot of their attributes. */
export interface Progress<VD> {
  changes: Sparse<VD>;
  /** The vertices that got a message in the last iteration. */
  active: Int32Array;
}

export interface Snapshot<VD> {
  attrs: Values<VD>;
  active: Int32Array;
}

export function progressAt<VD>({ active }: Snapshot<VD>): Progress<VD> {
  return { changes: { at: new Int32Array(), values: [] }, active };
}

export function nextSnapshot<VD>(attrs: Values<VD>, progress: Progress<VD>): Snapshot<VD> {
  return { attrs: patched(attrs, [progress.changes]), active: progress.active };
}

/** An object may have been changed in place, so it never counts as the same. */
function isSame(before: unknown, after: unknown): boolean {
  return Object.is(before, after) && (typeof after !== 'object' || after === null);
}

export function runProgram<VD, A>(
  { ids }: VertexBlock,
  snapshot: Values<VD>,
  { changes }: Progress<VD>,
  inbox: Sparse<A>,
  program: VertexProgram<VD, A>,
): Progress<VD> {
  if (inbox.at.length === 0) return { changes, active: inbox.at };
  const hasChanged = flagged(ids.length, changes.at);
  let attrs = changes.at.length === 0 ? snapshot.slice() : patched(snapshot, [changes]);
  for (let i = 0; i < inbox.at.length; i++) {
    const vertex = inbox.at[i]!;
    const attr = program(ids[vertex]!, attrs[vertex]!, inbox.values[i]!);
    if (isSame(attrs[vertex], attr)) continue;
    attrs = put(attrs, vertex, attr);
    hasChanged[vertex] = 1;
  }
  return { changes: sparse(attrs, hasChanged), active: inbox.at };
}

/** Each edge partition's share of the progress, by its local vertices. `side` has its attributes. */
export function progressToEdges<VD>(
  { ids, routes }: VertexBlock,
  { changes, active }: Progress<VD>,
  side: Side | undefined,
): Addressed<Progress<VD>>[] {
  const isActive = flagged(ids.length, active);
  const hasChanged = side && changes.at.length > 0 && flagged(ids.length, changes.at);
  const changeAt = new Int32Array(hasChanged ? ids.length : 0);
  if (hasChanged) changes.at.forEach((vertex, i) => (changeAt[vertex] = i));

  const shares = routes.map((route): Addressed<Progress<VD>> => {
    const none = { locals: new Int32Array(), positions: new Int32Array() };
    const { locals, positions } = hasChanged ? flaggedOn(route, side, hasChanged) : none;
    const values = gather(
      changes.values,
      positions.map((vertex) => changeAt[vertex]!),
    );
    const active = flaggedOn(route, 'both', isActive).locals;
    return [route.partition, { changes: { at: locals, values }, active }];
  });
  return shares.filter(([, share]) => share.active.length + share.changes.at.length > 0);
}
