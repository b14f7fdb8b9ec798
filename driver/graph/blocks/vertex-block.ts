import type { Addressed, VertexChunk } from './chunks.ts';
import type { EdgeBlock, Span } from './edge-block.ts';
import { gatherIndices, newValues, put, type Values } from './values.ts';
import { inverse, newIdTable, numberAll, sortedIds } from './vertex-ids.ts';

/** An edge partition tells a vertex partition which of its vertices it has edges of. */
export interface Request {
  partition: number;
  span: Span;
  ids: Float64Array;
}

/** Where the local vertices of an edge partition's span are in their home. */
export interface Route {
  partition: number;
  span: Span;
  positions: Int32Array;
}

/** One partition's vertices, in the order of their ids. */
export interface VertexBlock<VD = unknown> {
  partition: number;
  ids: Float64Array;
  routes: Route[];
  /** Those that the block was built with. */
  attrs: Values<VD>;
}

export function requestsOf({ partition, ids, spans }: EdgeBlock): Addressed<Request>[] {
  return spans.map((span) => [
    span.home,
    { partition, span, ids: ids.subarray(span.start, span.end) },
  ]);
}

/** A vertex that only edges name gets `defaultAttr`, and one that is given twice its first. */
export function buildVertexBlock<VD>(
  partition: number,
  requests: Request[],
  given: VertexChunk<VD>[],
  defaultAttr: VD,
): VertexBlock<VD> {
  const table = newIdTable();
  const givenNumbers = given.map(({ ids }) => numberAll(table, ids));
  const givenCount = table.size;
  const requestedNumbers = requests.map(({ ids }) => numberAll(table, ids));
  const { ids, numbers } = sortedIds(table);
  const positionOf = inverse(numbers);

  let attrs = newValues<VD>(ids.length);
  let next = 0;
  for (const [index, chunkNumbers] of givenNumbers.entries()) {
    for (let i = 0; i < chunkNumbers.length; i++) {
      const isFirstMention = chunkNumbers[i] === next;
      if (isFirstMention) attrs = put(attrs, positionOf[next++]!, given[index]!.attrs[i]!);
    }
  }
  for (let number = givenCount; number < ids.length; number++) {
    attrs = put(attrs, positionOf[number]!, defaultAttr);
  }

  const routes = requests.map(({ partition, span }, index) => ({
    partition,
    span,
    positions: gatherIndices(positionOf, requestedNumbers[index]!),
  }));
  return { partition, ids, routes, attrs };
}
