/** A graph's structure, and the attributes that lie beside it. */
import { check, checkPartitionCount } from '../../../common/arguments.ts';
import {
  HashPartitioner,
  type Partitioner,
  RDD,
  type SparkContext,
  StorageLevel,
} from '../../index.ts';
import {
  dealEdges,
  dealVertices,
  type EdgeChunk,
  packVertices,
  type VertexChunk,
} from '../blocks/chunks.ts';
import { buildEdgeBlock, type EdgeBlock } from '../blocks/edge-block.ts';
import { tabulate, type Values } from '../blocks/values.ts';
import { buildVertexBlock, requestsOf, type VertexBlock } from '../blocks/vertex-block.ts';
import { PartitionStrategy } from '../partition-strategy.ts';
import type { GraphOptions } from '../types.ts';
import { exchange, flatZip, keep, mapWithPartition, zip } from './blockwise.ts';

export interface Layout {
  /** Places the vertices. There are as many partitions of edges. */
  partitioner: Partitioner;
  strategy: PartitionStrategy;
  level: StorageLevel;
}

/** It is built once and cached. Graphs that differ only in their attributes share it. */
export interface Topology extends Layout {
  edges: RDD<EdgeBlock>;
  vertices: RDD<VertexBlock>;
  /** The attributes that come out of these blocks, and so need no cache of their own. */
  builtIn: RDD<unknown>[];
}

/** A value for each vertex or for each edge, in the order of their blocks. */
export type Attrs<T> = RDD<Values<T>>;

/** What triplets are made from. An algorithm that reads no edge attributes leaves them out. */
export interface View<VD, ED = unknown> {
  topology: Topology;
  vertexAttrs: Attrs<VD>;
  edgeAttrs?: Attrs<ED>;
}

/** What `Graph` is a face on. */
export interface Parts<VD, ED> extends View<VD, ED> {
  edgeAttrs: Attrs<ED>;
}

/** What a graph is built from, each chunk in its partition already. */
export interface Materials<VD, ED> {
  edges: RDD<EdgeChunk<ED>[]>;
  vertices?: RDD<VertexChunk<VD>[]>;
  defaultVertexAttr?: VD;
  /** For chunks that have no attributes. */
  defaultEdgeAttr?: ED;
}

export function checkRDD<Given>(name: string, value: Given): Given {
  check(value instanceof RDD, name, value, 'an RDD');
  return value;
}

export function layoutOf(sc: SparkContext, options: GraphOptions): Layout {
  check(typeof options === 'object' && options !== null, 'The options', options, 'an object');
  const {
    numPartitions = sc.defaultParallelism,
    partitionStrategy: strategy = PartitionStrategy.EdgePartition2D,
    storageLevel: level = StorageLevel.MEMORY_AND_DISK,
  } = options;
  const isStrategy = typeof strategy?.getPartition === 'function';
  check(isStrategy, 'partitionStrategy', strategy, 'a PartitionStrategy');
  const isKept = level instanceof StorageLevel && (level.useMemory || level.useDisk);
  check(isKept, 'storageLevel', level, 'a StorageLevel other than NONE');
  const partitioner = new HashPartitioner(checkPartitionCount('numPartitions', numPartitions));
  return { partitioner, strategy, level };
}

export function placeEdges<ED>(chunks: RDD<EdgeChunk<ED>>, { partitioner, strategy }: Layout) {
  const { numPartitions } = partitioner;
  const dealt = chunks.flatMap((chunk) => dealEdges(chunk, strategy, numPartitions));
  return exchange(dealt, partitioner);
}

/** Brings pairs of an id and a value home, with no shuffle if they are there already. */
export function placeVertices<VD>(
  pairs: RDD<readonly [number, VD]>,
  { partitioner }: Layout,
): RDD<VertexChunk<VD>[]> {
  const chunks = pairs.mapPartitions((part) => packVertices<VD>(part));
  if (pairs.partitioner?.equals(partitioner)) return chunks.glom();
  return exchange(
    chunks.flatMap((chunk) => dealVertices(chunk, partitioner)),
    partitioner,
  );
}

export function build<VD, ED>(materials: Materials<VD, ED>, layout: Layout): Parts<VD, ED> {
  const { defaultVertexAttr, defaultEdgeAttr } = materials;
  const { partitioner, strategy, level } = layout;
  const edges = mapWithPartition(materials.edges, (chunks, partition) =>
    buildEdgeBlock(partition, chunks, partitioner),
  );
  const requests = exchange(flatZip([edges], requestsOf), partitioner);
  const vertices = mapWithPartition(
    zip([requests, materials.vertices], (requested, given) => ({ requested, given })),
    ({ requested, given }, partition) =>
      buildVertexBlock(partition, requested, given ?? [], defaultVertexAttr as VD),
  );
  edges.setName('graph edges').persist(level);
  vertices.setName('graph vertices').persist(level);

  const vertexAttrs = vertices.map(({ attrs }) => attrs);
  const edgeAttrs = edges.map(
    ({ attrs, dst }) => attrs ?? tabulate(dst.length, () => defaultEdgeAttr as ED),
  );
  const builtIn = [vertexAttrs, edgeAttrs];
  const topology = { partitioner, strategy, level, edges, vertices, builtIn };
  return { topology, vertexAttrs, edgeAttrs };
}

/** The RDDs of attributes that caching would save work for. */
export function derivedAttrs({ topology, vertexAttrs, edgeAttrs }: Parts<unknown, unknown>) {
  return [vertexAttrs, edgeAttrs].filter((attrs) => !topology.builtIn.includes(attrs));
}

/** Caches the structure again, in case the graph that built it has been unpersisted. */
export function keepTopology({ edges, vertices, level }: Topology): void {
  keep(edges, level);
  keep(vertices, level);
}

export function releaseTopology({ edges, vertices }: Topology): void {
  edges.unpersist();
  vertices.unpersist();
}

export function countVertices({ vertices }: Topology): Promise<number> {
  return vertices.map(({ ids }) => ids.length).sum();
}
