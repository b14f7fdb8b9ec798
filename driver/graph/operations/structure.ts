/** Operations that change which vertices and edges there are. Each builds a new topology. */
import type { RDD } from '../../index.ts';
import {
  dealVertices,
  type EdgeChunk,
  gatherEdges,
  gatherIds,
  type VertexChunk,
} from '../blocks/chunks.ts';
import { buildEdgeBlock, chunkOf, type EdgeBlock } from '../blocks/edge-block.ts';
import type { Merge } from '../blocks/routing.ts';
import { scanAll } from '../blocks/scan.ts';
import { gather, positionsOf, put, search, type Values } from '../blocks/values.ts';
import { newIdTable, numberAll, numberOf } from '../blocks/vertex-ids.ts';
import type { EdgeTriplet, SubgraphPredicates, VertexId } from '../types.ts';
import { exchange, mapWithPartition, zip } from './blockwise.ts';
import {
  build,
  type Layout,
  type Parts,
  placeEdges,
  type Topology,
  type View,
} from './topology.ts';
import { mapTripletBlock, tripletBlocks } from './triplets.ts';
import { align } from './vertices.ts';

function edgeChunks<ED>({ topology, edgeAttrs }: Parts<unknown, ED>): RDD<EdgeChunk<ED>> {
  return zip([topology.edges, edgeAttrs], chunkOf<ED>);
}

function vertexChunks<VD>({ topology, vertexAttrs }: View<VD>): RDD<VertexChunk<VD>> {
  return zip([topology.vertices, vertexAttrs], ({ ids }, attrs) => ({ ids, attrs }));
}

function chosenVertices<VD>({ ids, attrs }: VertexChunk<VD>, isChosen: Uint8Array) {
  const positions = positionsOf(isChosen);
  return { ids: gatherIds(ids, positions), attrs: gather(attrs, positions) };
}

function chosenEdges<ED>(block: EdgeBlock, attrs: Values<ED>, isChosen: Uint8Array) {
  return gatherEdges(chunkOf(block, attrs), positionsOf(isChosen));
}

/** Builds a graph of vertices and edges that stay in their partitions. */
function rebuild<VD, ED>(
  vertices: RDD<VertexChunk<VD>>,
  edges: RDD<EdgeChunk<ED>>,
  layout: Layout,
) {
  return build({ vertices: vertices.glom(), edges: edges.glom() }, layout);
}

/** The vertices, in the partitions of another layout. */
function movedVertices<VD>(parts: View<VD>, { partitioner }: Layout) {
  const chunks = vertexChunks(parts);
  if (parts.topology.partitioner.equals(partitioner)) return chunks.glom();
  const dealt = chunks.flatMap((chunk) => dealVertices(chunk, partitioner));
  return exchange(dealt, partitioner);
}

export function partitionBy<VD, ED>(parts: Parts<VD, ED>, layout: Layout): Parts<VD, ED> {
  const edges = placeEdges(edgeChunks(parts), layout);
  return build({ vertices: movedVertices(parts, layout), edges }, layout);
}

export function reverse<VD, ED>(parts: Parts<VD, ED>): Parts<VD, ED> {
  const forward = parts.topology.strategy;
  const strategy = {
    getPartition: (srcId: VertexId, dstId: VertexId, count: number) =>
      forward.getPartition(dstId, srcId, count),
  };
  const edges = edgeChunks(parts).map(({ srcIds, dstIds, attrs }) => ({
    srcIds: dstIds,
    dstIds: srcIds,
    attrs,
  }));
  return rebuild(vertexChunks(parts), edges, { ...parts.topology, strategy });
}

export function subgraph<VD, ED>(
  parts: Parts<VD, ED>,
  { epred, vpred }: SubgraphPredicates<VD, ED>,
): Parts<VD, ED> {
  const vertices = vertexChunks(parts).map((chunk) => {
    if (!vpred) return chunk;
    const isChosen = Uint8Array.from(chunk.ids, (id, i) => (vpred(id, chunk.attrs[i]!) ? 1 : 0));
    return chosenVertices(chunk, isChosen);
  });
  const passes = (edge: EdgeTriplet<VD, ED>) =>
    (!vpred || (vpred(edge.srcId, edge.srcAttr) && vpred(edge.dstId, edge.dstAttr))) &&
    (!epred || epred(edge));
  const edges = tripletBlocks(parts, 'all').map((triplets) => {
    const isChosen = Uint8Array.from(mapTripletBlock(triplets, (edge) => (passes(edge) ? 1 : 0)));
    return chosenEdges(triplets.block, triplets.edgeAttrs!, isChosen);
  });
  return rebuild(vertices, edges, parts.topology);
}

/** Flags the edges of `block` that `other` has too. */
function sharedEdges(block: EdgeBlock, other: EdgeBlock): Uint8Array {
  const table = newIdTable();
  numberAll(table, other.ids);
  const twins = Int32Array.from(block.ids, (id) => numberOf(table, id));
  const isShared = new Uint8Array(block.dst.length);
  scanAll(block, (edge, src, dst) => {
    const twin = twins[src]!;
    if (twin < 0) return;
    const found = search(other.dst, twins[dst]!, other.starts[twin], other.starts[twin + 1]);
    if (found >= 0) isShared[edge] = 1;
  });
  return isShared;
}

export function mask<VD, ED>(parts: Parts<VD, ED>, other: Topology): Parts<VD, ED> {
  const { topology } = parts;
  const { partitioner } = topology;
  const bare = { topology: other, vertexAttrs: other.vertices.map(({ ids }) => ids) };
  const vertices = zip([vertexChunks(parts), movedVertices(bare, topology)], (own, others) =>
    chosenVertices(own, align(own.ids, others).isFull),
  );
  const bareEdges = other.edges.map((block) => chunkOf(block, undefined));
  const edges = zip(
    [topology.edges, parts.edgeAttrs, placeEdges(bareEdges, topology)],
    (block, attrs, others) => {
      const twin = buildEdgeBlock(block.partition, others, partitioner);
      return chosenEdges(block, attrs, sharedEdges(block, twin));
    },
  );
  return rebuild(vertices, edges, topology);
}

/** Parallel edges are neighbours in their block. */
function mergeParallel<ED>(block: EdgeBlock, attrs: Values<ED>, merge: Merge<ED>): EdgeChunk<ED> {
  const isFirst = new Uint8Array(attrs.length);
  let merged = attrs.slice();
  let first = 0;
  scanAll(block, (edge, src, dst) => {
    if (edge > block.starts[src]! && block.dst[edge - 1] === dst) {
      merged = put(merged, first, merge(merged[first]!, attrs[edge]!));
    } else {
      first = edge;
      isFirst[edge] = 1;
    }
  });
  return chosenEdges(block, merged, isFirst);
}

export function groupEdges<VD, ED>(parts: Parts<VD, ED>, merge: Merge<ED>): Parts<VD, ED> {
  const edges = zip([parts.topology.edges, parts.edgeAttrs], (block, attrs) =>
    mergeParallel(block, attrs, merge),
  );
  return rebuild(vertexChunks(parts), edges, parts.topology);
}

/** Points each edge from its smaller id to its larger, and merges those that are then parallel. */
export function canonical<VD, ED>(parts: Parts<VD, ED>, merge: Merge<ED>): Parts<VD, ED> {
  const { topology } = parts;
  const { partitioner } = topology;
  const turned = edgeChunks(parts).map(({ srcIds, dstIds, attrs }) => ({
    srcIds: srcIds.map((id, i) => Math.min(id, dstIds[i]!)),
    dstIds: srcIds.map((id, i) => Math.max(id, dstIds[i]!)),
    attrs,
  }));
  const edges = mapWithPartition(placeEdges(turned, topology), (chunks, partition) => {
    const block = buildEdgeBlock(partition, chunks, partitioner);
    return mergeParallel(block, block.attrs ?? [], merge);
  });
  return rebuild(vertexChunks(parts), edges, topology);
}
