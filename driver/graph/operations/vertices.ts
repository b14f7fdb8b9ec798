/** Operations on the vertices' attributes. */
import type { Pair, RDD } from '../../index.ts';
import type { VertexChunk } from '../blocks/chunks.ts';
import { newMailbox, post } from '../blocks/routing.ts';
import { search, type Sparse, tabulate } from '../blocks/values.ts';
import type { VertexId } from '../types.ts';
import { flatZip, zip } from './blockwise.ts';
import { type Attrs, type Parts, placeVertices, type Topology } from './topology.ts';

/** Every vertex with its value. The result has the vertices' partitioner. */
export function vertexPairs<T>({ vertices }: Topology, attrs: Attrs<T>): RDD<[VertexId, T]> {
  return flatZip(
    [vertices, attrs],
    function* ({ ids }, values): Generator<[VertexId, T]> {
      for (let i = 0; i < ids.length; i++) yield [ids[i]!, values[i]!];
    },
    true,
  );
}

/** The same, for the vertices that have a value. */
export function sparsePairs<T>({ vertices }: Topology, some: RDD<Sparse<T>>): RDD<[VertexId, T]> {
  return flatZip(
    [vertices, some],
    function* ({ ids }, { at, values }): Generator<[VertexId, T]> {
      for (let i = 0; i < at.length; i++) yield [ids[at[i]!]!, values[i]!];
    },
    true,
  );
}

export function mapVertices<VD, ED, VD2>(
  parts: Parts<VD, ED>,
  f: (id: VertexId, attr: VD) => VD2,
): Parts<VD2, ED> {
  const vertexAttrs = zip([parts.topology.vertices, parts.vertexAttrs], ({ ids }, attrs) =>
    tabulate(ids.length, (i) => f(ids[i]!, attrs[i]!)),
  );
  return { ...parts, vertexAttrs };
}

/** An attribute for each vertex, from its id alone. */
export function fromIds<T>({ vertices }: Topology, f: (id: VertexId) => T): Attrs<T> {
  return vertices.map(({ ids }) => tabulate(ids.length, (i) => f(ids[i]!)));
}

/** A new attribute from two of each vertex. */
export function combine<A, B, T>(a: Attrs<A>, b: Attrs<B>, f: (a: A, b: B) => T): Attrs<T> {
  return zip([a, b], (first, second) => tabulate(first.length, (i) => f(first[i]!, second[i]!)));
}

/** The first value that the chunks have for each of `ids`. */
export function align<U>(ids: Float64Array, chunks: VertexChunk<U>[]) {
  const found = newMailbox<U>(ids.length);
  const keepFirst = (first: U) => first;
  // Values that come from the same graph are in the order of the ids, and need no search.
  let next = 0;
  for (const { ids: keys, attrs } of chunks) {
    for (let i = 0; i < keys.length; i++) {
      const position = ids[next] === keys[i] ? next : search(ids, keys[i]!);
      if (position < 0) continue;
      post(found, position, attrs[i]!, keepFirst);
      next = position + 1;
    }
  }
  return found;
}

export function joinVertices<VD, ED, U, VD2>(
  parts: Parts<VD, ED>,
  table: RDD<Pair<VertexId, U>>,
  matched: (id: VertexId, attr: VD, value: U) => VD2,
  unmatched: (id: VertexId, attr: VD) => VD2,
): Parts<VD2, ED> {
  const { topology } = parts;
  const vertexAttrs = zip(
    [topology.vertices, parts.vertexAttrs, placeVertices(table, topology)],
    ({ ids }, attrs, chunks) => {
      const { isFull, messages } = align(ids, chunks);
      return tabulate(ids.length, (i) =>
        isFull[i] ? matched(ids[i]!, attrs[i]!, messages[i]!) : unmatched(ids[i]!, attrs[i]!),
      );
    },
  );
  return { ...parts, vertexAttrs };
}
