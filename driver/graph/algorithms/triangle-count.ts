import { search } from '../blocks/values.ts';
import { Loop } from '../operations/loop.ts';
import { aggregate, orElse } from '../operations/messages.ts';
import { neighborIds } from '../operations/neighbors.ts';
import { canonical } from '../operations/structure.ts';
import { type Attrs, releaseTopology, type Topology } from '../operations/topology.ts';
import { combine, fromIds } from '../operations/vertices.ts';

/** Above this ratio of lengths, a search in the longer list beats a walk along both. */
const LOPSIDED = 16;

/** Each edge finds the neighbours that its vertices share, and so each triangle finds a vertex twice. */
export async function triangleCount(topology: Topology): Promise<Attrs<number>> {
  const edgeAttrs = topology.edges.map(({ dst }) => new Float64Array(dst.length));
  // It has the same vertices, so their attributes line up with those of `topology`.
  const simple = canonical(
    { topology, vertexAttrs: fromIds(topology, () => 0), edgeAttrs },
    Math.min,
  );
  try {
    return await Loop.run(simple.topology, async () => countTriangles(simple.topology));
  } finally {
    releaseTopology(simple.topology);
  }
}

function countTriangles(topology: Topology): Attrs<number> {
  const ids = fromIds(topology, (id) => id);
  const lists = orElse(topology, neighborIds({ topology, vertexAttrs: ids }, 'either'), () => []);
  const neighbors = combine(lists, ids, (list, id) =>
    Float64Array.from(list.filter((other) => other !== id)).sort(),
  );
  const halves = aggregate<Float64Array, unknown, number>(
    { topology, vertexAttrs: neighbors },
    {
      send({ srcId, dstId, srcAttr, dstAttr, sendToSrc, sendToDst }) {
        if (srcId === dstId) return;
        const half = countShared(srcAttr, dstAttr) / 2;
        sendToSrc(half);
        sendToDst(half);
      },
      merge: (a, b) => a + b,
      fields: 'all',
    },
  );
  return orElse(topology, halves, () => 0);
}

function countShared(few: Float64Array, many: Float64Array): number {
  if (few.length > many.length) return countShared(many, few);
  let count = 0;
  if (many.length > LOPSIDED * few.length) {
    for (const id of few) if (search(many, id) >= 0) count++;
    return count;
  }
  for (let i = 0, j = 0; i < few.length && j < many.length;) {
    const difference = few[i]! - many[j]!;
    if (difference === 0) count++;
    if (difference <= 0) i++;
    if (difference >= 0) j++;
  }
  return count;
}
