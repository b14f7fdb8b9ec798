import { check } from '../../../common/arguments.ts';
import { pregel } from '../operations/pregel.ts';
import type { Attrs, Topology } from '../operations/topology.ts';
import { fromIds } from '../operations/vertices.ts';
import type { VertexId } from '../types.ts';

/** The number of edges to each landmark that can be reached. */
export type Distances = Map<VertexId, number>;

function nearest(a: Distances, b: Distances): Distances {
  const merged = new Map(a);
  for (const [landmark, distance] of b) {
    if (distance < (merged.get(landmark) ?? Infinity)) merged.set(landmark, distance);
  }
  return merged;
}

/** A breadth-first search from all landmarks at once, against the direction of the edges. */
export function shortestPaths(
  topology: Topology,
  landmarks: Iterable<VertexId>,
): Promise<Attrs<Distances>> {
  const wanted = new Set(Symbol.iterator in Object(landmarks) ? landmarks : [NaN]);
  check(
    [...wanted].every(Number.isSafeInteger),
    'The landmarks',
    landmarks,
    'a list of vertex ids',
  );
  const start = fromIds(topology, (id): Distances => new Map(wanted.has(id) ? [[id, 0]] : []));
  return pregel<Distances, unknown, Distances>(
    { topology, vertexAttrs: start },
    {
      send({ srcAttr, dstAttr, sendToSrc }) {
        let news: Distances | undefined;
        for (const [landmark, distance] of dstAttr) {
          if (!srcAttr.has(landmark)) (news ??= new Map()).set(landmark, distance + 1);
        }
        if (news) sendToSrc(news);
      },
      merge: nearest,
      program: (_, known, news) => nearest(known, news),
      fields: 'all',
      direction: 'in',
    },
  );
}
