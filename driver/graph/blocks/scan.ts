/** Visits a block's edges, and shows them to the user's functions as triplets. */
import { PermanentError } from '../../../common/errors.ts';
import type { EdgeDirection, EdgeTriplet, TripletFields } from '../types.ts';
import type { EdgeBlock, IncomingIndex } from './edge-block.ts';
import { flagged, type Values } from './values.ts';

/** Takes an edge's position, and the local numbers of its vertices. */
export type Visit = (edge: number, src: number, dst: number) => void;

/** A block with the attributes that a function has asked for. */
export interface TripletBlock<VD, ED> {
  block: EdgeBlock;
  fields: TripletFields;
  edgeAttrs: Values<ED> | undefined;
  /** By local vertex. */
  replicas: Values<VD> | undefined;
}

/** The local vertices that got a message, and which of their edges may therefore send. */
export interface Frontier {
  vertices: Int32Array[];
  direction: EdgeDirection;
  /** With it, the edges into a few vertices are found without a look at the others. */
  incoming: IncomingIndex | undefined;
}

export function scanAll({ ids, starts, dst }: EdgeBlock, visit: Visit): void {
  for (let src = 0; src < ids.length; src++) {
    for (let edge = starts[src]!; edge < starts[src + 1]!; edge++) visit(edge, src, dst[edge]!);
  }
}

/** Visits each edge once that has active vertices where the frontier's direction wants them. */
export function scanFrontier(block: EdgeBlock, frontier: Frontier, visit: Visit): void {
  const { ids, starts, dst } = block;
  const { vertices, direction, incoming } = frontier;
  const isActive = flagged(ids.length, ...vertices);
  const needsSrc = direction === 'out' || direction === 'both';
  const needsDst = direction === 'in' || direction === 'both';

  const scanOut = (src: number, onlyToActive: boolean) => {
    for (let edge = starts[src]!; edge < starts[src + 1]!; edge++) {
      if (!onlyToActive || isActive[dst[edge]!]) visit(edge, src, dst[edge]!);
    }
  };
  const scanIn = ({ starts, edges, src }: IncomingIndex, vertex: number) => {
    for (let i = starts[vertex]!; i < starts[vertex + 1]!; i++) {
      if (!isActive[src[i]!]) visit(edges[i]!, src[i]!, vertex);
    }
  };

  // First the edges out of active vertices, and then those into them from the others.
  for (const run of vertices) for (const src of run) scanOut(src, needsDst);
  if (needsSrc) return;
  if (incoming) for (const run of vertices) for (const vertex of run) scanIn(incoming, vertex);
  else for (let src = 0; src < ids.length; src++) if (!isActive[src]) scanOut(src, true);
}

export function tripletAt<VD, ED>(
  { block, edgeAttrs, replicas }: TripletBlock<VD, ED>,
  edge: number,
  src: number,
  dst: number,
): EdgeTriplet<VD, ED> {
  return {
    srcId: block.ids[src]!,
    dstId: block.ids[dst]!,
    attr: edgeAttrs?.[edge] as ED,
    srcAttr: replicas?.[src] as VD,
    dstAttr: replicas?.[dst] as VD,
  };
}

const ABSENT: Record<TripletFields, PropertyKey[]> = {
  none: ['attr', 'srcAttr', 'dstAttr'],
  edgeOnly: ['srcAttr', 'dstAttr'],
  src: ['dstAttr'],
  dst: ['srcAttr'],
  all: [],
};

/**
 * `f`, but it fails if it reads an attribute that `fields` leaves out. The check is slow, so only
 * a task's first calls have it.
 */
export function guarded<Triplet extends object, R>(
  f: (triplet: Triplet) => R,
  fields: TripletFields,
) {
  const absent = ABSENT[fields];
  if (absent.length === 0) return f;
  const get = (triplet: Triplet, name: PropertyKey) => {
    if (!absent.includes(name)) return triplet[name as keyof Triplet];
    throw new PermanentError(
      `A function reads ${String(name)}, which the tripletFields '${fields}' leave out. Use TripletFields.All.`,
    );
  };
  let checksLeft = 16;
  return (triplet: Triplet) => {
    if (checksLeft === 0) return f(triplet);
    checksLeft--;
    return f(new Proxy(triplet, { get }));
  };
}
