import { hashId } from './blocks/vertex-ids.ts';
import type { VertexId } from './types.ts';

/** Decides which partition an edge belongs to. Equal arguments must get equal answers. */
export interface PartitionStrategy {
  getPartition(srcId: VertexId, dstId: VertexId, numPartitions: number): number;
}

/** The last column of the grid is shorter if the number of partitions is no square. */
function placeInGrid(srcId: VertexId, dstId: VertexId, numPartitions: number): number {
  const rows = Math.ceil(Math.sqrt(numPartitions));
  const drawn = hashId(srcId) % numPartitions;
  const columnStart = drawn - (drawn % rows);
  return columnStart + (hashId(dstId) % Math.min(rows, numPartitions - columnStart));
}

function placeBySource(srcId: VertexId, _dstId: VertexId, numPartitions: number): number {
  return hashId(srcId) % numPartitions;
}

function placeByPair(srcId: VertexId, dstId: VertexId, numPartitions: number): number {
  return hashId(hashId(srcId) * 31 + hashId(dstId)) % numPartitions;
}

function placeByUnorderedPair(srcId: VertexId, dstId: VertexId, numPartitions: number): number {
  return placeByPair(Math.min(srcId, dstId), Math.max(srcId, dstId), numPartitions);
}

/** GraphX's strategies. Each keeps parallel edges together. */
export const PartitionStrategy = {
  /** A grid by source and destination: a vertex is copied to at most 2√n of n partitions. */
  EdgePartition2D: { getPartition: placeInGrid } as PartitionStrategy,
  /** By source, which keeps a vertex's outgoing edges together. */
  EdgePartition1D: { getPartition: placeBySource } as PartitionStrategy,
  /** By source and destination. */
  RandomVertexCut: { getPartition: placeByPair } as PartitionStrategy,
  /** By the two vertices, whichever is the source. */
  CanonicalRandomVertexCut: { getPartition: placeByUnorderedPair } as PartitionStrategy,
} as const;
