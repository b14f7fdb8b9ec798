/** Graphs from the user's records. */
import { preview } from '../../../common/arguments.ts';
import { PermanentError } from '../../../common/errors.ts';
import type { Pair, RDD } from '../../index.ts';
import { type AddEdge, asPair, packEdges } from '../blocks/chunks.ts';
import { asVertexId } from '../blocks/vertex-ids.ts';
import type { Edge, GraphOptions, VertexId } from '../types.ts';
import { build, checkRDD, layoutOf, placeEdges, placeVertices } from './topology.ts';

export interface Ingredients<T, VD, ED> {
  edges: RDD<T>;
  readEdge: (record: T, add: AddEdge<ED>) => void;
  /** Where the records have no attributes: that of every edge. */
  every?: { attr: ED };
  vertices?: RDD<Pair<VertexId, VD>>;
  defaultVertexAttr: VD;
}

export function construct<T, VD, ED>(ingredients: Ingredients<T, VD, ED>, options: GraphOptions) {
  const { edges, readEdge, every, vertices, defaultVertexAttr } = ingredients;
  const layout = layoutOf(checkRDD('The edges', edges).context, options);
  const chunks = edges.mapPartitions((records) => packEdges(records, readEdge, !every));
  const materials = {
    edges: placeEdges(chunks, layout),
    vertices: vertices && placeVertices(vertices, layout),
    defaultVertexAttr,
    defaultEdgeAttr: every?.attr,
  };
  return build(materials, layout);
}

export function readEdgeObject<ED>(edge: Edge<ED>, add: AddEdge<ED>): void {
  if (typeof edge !== 'object' || edge === null || !('srcId' in edge)) {
    throw new PermanentError(
      `An edge must be an object, { srcId, dstId, attr }, but is ${preview(edge)}. For pairs of ids, use Graph.fromEdgeTuples().`,
    );
  }
  const { srcId, dstId, attr } = edge;
  add(asVertexId(srcId, "An edge's srcId"), asVertexId(dstId, "An edge's dstId"), attr);
}

export function readEdgeTuple(record: unknown, add: AddEdge<number>): void {
  const pair = asPair(record, '[source id, destination id]');
  add(asVertexId(pair[0], "An edge's source"), asVertexId(pair[1], "An edge's destination"));
}
