/** Graphs from and to DataFrames, with GraphFrames' column names. */
import { check, preview } from '../../common/arguments.ts';
import { KindlingError, PermanentError } from '../../common/errors.ts';
import { type DataFrame, Dataset, type RDD, type Row } from '../index.ts';
import type { StructType } from '../sql/api/types/index.ts';
import type { AddEdge } from './blocks/chunks.ts';
import { asVertexId } from './blocks/vertex-ids.ts';
import { construct } from './operations/construction.ts';
import type { Parts } from './operations/topology.ts';
import type { Edge, GraphOptions, VertexId } from './types.ts';

/** The schemas of `toDataFrames`, such as `'id bigint, attr double'`. */
export interface GraphSchemas {
  vertices?: string | StructType;
  edges?: string | StructType;
}

/** Checks that a DataFrame has some columns, and tells whether it has others too. */
async function checkColumns(what: string, frame: DataFrame, wanted: string[]): Promise<boolean> {
  check(frame instanceof Dataset, `The ${what}`, frame, 'a DataFrame');
  const columns = await frame.columns();
  const missing = wanted.find((name) => !columns.includes(name));
  if (missing === undefined) return columns.length > wanted.length;
  throw new KindlingError(
    `The ${what} need a column named ${missing}, but have ${columns.join(', ')}. Use withColumnRenamed().`,
  );
}

/** A setting makes every `bigint` column give bigints, however small. */
function idIn(value: unknown, name: string): VertexId {
  const isSmall = typeof value === 'bigint' && Number.isSafeInteger(Number(value));
  return asVertexId(isSmall ? Number(value) : value, name);
}

function readEdgeRow({ src, dst, ...attr }: Row, add: AddEdge<Row>): void {
  add(idIn(src, 'The column src'), idIn(dst, 'The column dst'), attr);
}

export async function fromDataFrames(
  vertices: DataFrame | null,
  edges: DataFrame,
  options: GraphOptions,
): Promise<Parts<unknown, unknown>> {
  if (vertices !== null) await checkColumns('vertices', vertices, ['id']);
  const hasAttrs = await checkColumns('edges', edges, ['src', 'dst']);
  const ingredients = {
    vertices: vertices?.rdd.map(({ id, ...attr }): [VertexId, Row] => [
      idIn(id, 'The column id'),
      attr,
    ]),
    edges: edges.rdd,
    readEdge: readEdgeRow,
    every: hasAttrs ? undefined : { attr: {} },
    defaultVertexAttr: null,
  };
  return construct<Row, Row | null, Row>(ingredients, options);
}

function rowOf(ids: Row, attr: unknown): Row {
  if (attr === null || attr === undefined) return ids;
  if (Object.getPrototypeOf(attr) !== Object.prototype) return { ...ids, attr };
  const taken = Object.keys(ids).find((name) => Object.hasOwn(attr, name));
  if (taken === undefined) return { ...ids, ...attr };
  throw new PermanentError(
    `The attribute ${preview(attr)} has a field named ${taken}, like a column of ids. Rename it with mapVertices() or mapEdges().`,
  );
}

export function toDataFrames(
  vertices: RDD<[VertexId, unknown]>,
  edges: RDD<Edge<unknown>>,
  schemas: GraphSchemas,
): { vertices: DataFrame; edges: DataFrame } {
  const frameOf = (rows: RDD<Row>, schema?: string | StructType) =>
    schema === undefined ? rows.toDF() : rows.toDF(schema);
  // As bigints, so that the columns' type does not depend on how large the ids happen to be.
  const vertexRows = vertices.map(([id, attr]) => rowOf({ id: BigInt(id) }, attr));
  const edgeRows = edges.map(({ srcId, dstId, attr }) =>
    rowOf({ src: BigInt(srcId), dst: BigInt(dstId) }, attr),
  );
  return {
    vertices: frameOf(vertexRows, schemas.vertices),
    edges: frameOf(edgeRows, schemas.edges),
  };
}
