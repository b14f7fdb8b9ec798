import { append } from '../operations/messages.ts';
import { pregel } from '../operations/pregel.ts';
import type { Attrs, Topology } from '../operations/topology.ts';
import { fromIds } from '../operations/vertices.ts';
import type { VertexId } from '../types.ts';

/** Of equally common labels, the smallest. */
function commonest(labels: VertexId[]): VertexId {
  const sorted = Float64Array.from(labels).sort();
  let best = { label: sorted[0]!, count: 0 };
  for (let start = 0, end = 0; start < sorted.length; start = end) {
    while (sorted[end] === sorted[start]) end++;
    if (end - start > best.count) best = { label: sorted[start]!, count: end - start };
  }
  return best.label;
}

/** In each step, every vertex takes the commonest label at the other ends of its edges. */
export function labelPropagation(topology: Topology, maxSteps: number): Promise<Attrs<VertexId>> {
  return pregel<VertexId, unknown, VertexId[]>(
    { topology, vertexAttrs: fromIds(topology, (id) => id) },
    {
      send({ srcAttr, dstAttr, sendToSrc, sendToDst }) {
        sendToSrc([dstAttr]);
        sendToDst([srcAttr]);
      },
      merge: append,
      program: (_id, _label, labels) => commonest(labels),
      fields: 'all',
      direction: 'either',
      maxIterations: maxSteps,
    },
  );
}
