import { check, preview } from '../../common/arguments.ts';
import { codeOf, KindlingError, PermanentError } from '../../common/errors.ts';
import { SparkContext } from '../index.ts';
import type { AddEdge } from './blocks/chunks.ts';
import { readEdgeLine } from './blocks/edge-lines.ts';
import { Graph } from './graph.ts';
import { construct } from './operations/construction.ts';
import { layoutOf } from './operations/topology.ts';
import type { GraphOptions } from './types.ts';

export interface EdgeListOptions extends GraphOptions {
  /** Whether to point each edge from its smaller id to its larger. */
  canonicalOrientation?: boolean;
}

const BAD_LINE = 'BAD_EDGE_LINE';

/** The commas between paths, and not those within a glob's braces. */
const PATH_SEPARATOR = /,(?![^{]*\})/;

export const GraphLoader = {
  /**
   * Reads and caches a graph from text with an edge on each line: two ids, with blanks between them.
   * Further words, empty lines and lines that start with `#` are skipped. Every attribute is 1.
   *
   * @param options By default there is a partition for each split of the files, and at least one a core.
   * @example
   * const links = await GraphLoader.edgeListFile(sc, 's3://bucket/links/*.txt');
   */
  async edgeListFile(
    sc: SparkContext,
    path: string,
    options: EdgeListOptions = {},
  ): Promise<Graph<number, number>> {
    check(sc instanceof SparkContext, 'The first argument of edgeListFile()', sc, 'a SparkContext');
    const lines = sc.textFile(path, layoutOf(sc, options).partitioner.numPartitions);
    const numPartitions =
      options.numPartitions ?? Math.max(sc.defaultParallelism, await lines.getNumPartitions());
    const readEdge = options.canonicalOrientation ? readCanonicalEdge : readEdgeAsWritten;
    const ingredients = { edges: lines, readEdge, every: { attr: 1 }, defaultVertexAttr: 1 };
    const graph = new Graph(construct(ingredients, { ...options, numPartitions }), true);
    try {
      await graph.numEdges();
      return graph;
    } catch (error) {
      graph.unpersist();
      if (codeOf((error as Error).cause) !== BAD_LINE) throw error;
      throw await locateBadLine(sc, path).catch(() => error);
    }
  },
};

function describeBadLine(line: string, place: string): string {
  return `The line ${preview(line)} of ${place} is no edge. It must start with two vertex ids, which are whole numbers within 2^53 with blanks between them, or with # for a comment.`;
}

function readEdgeAsWritten(line: string, add: AddEdge<number>): void {
  if (readEdgeLine(line, add)) return;
  throw Object.assign(new PermanentError(describeBadLine(line, 'an edge list')), {
    code: BAD_LINE,
  });
}

function readCanonicalEdge(line: string, add: AddEdge<number>): void {
  readEdgeAsWritten(line, (a, b) => add(Math.min(a, b), Math.max(a, b)));
}

/** `textFile` is the quick way to read lines, but only a DataFrame knows which file one is from. */
async function locateBadLine(sc: SparkContext, path: string): Promise<KindlingError> {
  const { sparkSession } = sc.emptyRDD().toDF('value string');
  const { value, file } = await sparkSession.read
    .text(...path.split(PATH_SEPARATOR))
    .selectExpr('value', 'input_file_name() AS file')
    .as<{ value: string; file: string }>()
    .rdd.filter(({ value }) => !readEdgeLine(value, () => {}))
    .first();
  return new KindlingError(describeBadLine(value, file));
}
