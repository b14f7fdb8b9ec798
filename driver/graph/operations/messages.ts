/** Brings messages from the edges to the vertices. */
import type { RDD } from '../../index.ts';
import type { Addressed } from '../blocks/chunks.ts';
import type { EdgeBlock, Side } from '../blocks/edge-block.ts';
import {
  addRuns,
  type Merge,
  mergeParcels,
  newMailbox,
  type Parcel,
  parcelsToVertices,
  post,
  runsToVertices,
} from '../blocks/routing.ts';
import {
  type Frontier,
  guarded,
  scanAll,
  scanFrontier,
  type TripletBlock,
  type Visit,
} from '../blocks/scan.ts';
import { patched, type Sparse, sparse, tabulate } from '../blocks/values.ts';
import type { EdgeContext, TripletFields, VertexId } from '../types.ts';
import { exchange, flatZip, zip } from './blockwise.ts';
import type { Attrs, Topology, View } from './topology.ts';
import { tripletBlocks } from './triplets.ts';
import { sparsePairs } from './vertices.ts';

export interface Messaging<VD, ED, A> {
  send: (context: EdgeContext<VD, ED, A>) => void;
  merge: Merge<A>;
  fields: TripletFields;
}

/** Runs `send` on a block's edges, or on those of a frontier, and merges each vertex's messages. */
export function sendMessages<VD, ED, A>(
  { block, fields, edgeAttrs, replicas }: TripletBlock<VD, ED>,
  messaging: Messaging<VD, ED, A>,
  frontier?: Frontier,
): Addressed<Parcel<A>>[] {
  const { ids } = block;
  const { merge } = messaging;
  const send = guarded(messaging.send, fields);
  const mailbox = newMailbox<A>(ids.length);
  let currentSrc = 0;
  let currentDst = 0;
  const sendToSrc = (message: A) => post(mailbox, currentSrc, message, merge);
  const sendToDst = (message: A) => post(mailbox, currentDst, message, merge);
  const visit: Visit = (edge, src, dst) => {
    currentSrc = src;
    currentDst = dst;
    send({
      srcId: ids[src]!,
      dstId: ids[dst]!,
      attr: edgeAttrs?.[edge] as ED,
      srcAttr: replicas?.[src] as VD,
      dstAttr: replicas?.[dst] as VD,
      sendToSrc,
      sendToDst,
    });
  };
  if (frontier) scanFrontier(block, frontier, visit);
  else scanAll(block, visit);
  return parcelsToVertices(block, mailbox);
}

export function deliver<A>(
  { vertices, partitioner }: Topology,
  parcels: RDD<Addressed<Parcel<A>>>,
  merge: Merge<A>,
): RDD<Sparse<A>> {
  return zip([vertices, exchange(parcels, partitioner)], (block, arrived) =>
    mergeParcels(block, arrived, merge),
  );
}

/** The merged message of each vertex that gets any. */
export function aggregate<VD, ED, A>(view: View<VD, ED>, messaging: Messaging<VD, ED, A>) {
  const triplets = tripletBlocks(view, messaging.fields);
  const parcels = triplets.flatMap((block) => sendMessages(block, messaging));
  return deliver(view.topology, parcels, messaging.merge);
}

/** A value for every vertex: its message, or else a new `empty()`. */
export function orElse<A>({ vertices }: Topology, inbox: RDD<Sparse<A>>, empty: () => A): Attrs<A> {
  return zip([vertices, inbox], ({ ids }, messages) =>
    patched(tabulate(ids.length, empty), [messages]),
  );
}

/** Merges lists of messages. It changes the first, so each list must be made by its sender. */
export function append<T>(list: T[], more: T[]): T[] {
  for (const member of more) list.push(member);
  return list;
}

/** Adds up what each edge partition has for its local vertices on one side. */
export function sumAtVertices(
  { edges, vertices, partitioner }: Topology,
  numbers: RDD<Float64Array>,
  side: Side,
): RDD<Float64Array> {
  const runs = flatZip([edges, numbers], (block, local) => runsToVertices(block, local, side));
  return zip([vertices, exchange(runs, partitioner)], addRuns);
}

function localDegrees({ ids, starts, dst }: EdgeBlock, side: Side): Float64Array {
  const counts = new Float64Array(ids.length);
  if (side !== 'dst') for (let v = 0; v < ids.length; v++) counts[v] = starts[v + 1]! - starts[v]!;
  if (side !== 'src') for (let edge = 0; edge < dst.length; edge++) counts[dst[edge]!]!++;
  return counts;
}

/** How often each vertex is on one side of an edge. */
export function degrees(topology: Topology, side: Side): RDD<Float64Array> {
  const local = topology.edges.map((block) => localDegrees(block, side));
  return sumAtVertices(topology, local, side);
}

export function degreePairs(topology: Topology, side: Side): RDD<[VertexId, number]> {
  const positive = degrees(topology, side).map((counts) =>
    sparse(counts, Uint8Array.from(counts, Math.sign)),
  );
  return sparsePairs(topology, positive);
}
