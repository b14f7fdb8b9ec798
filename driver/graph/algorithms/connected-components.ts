import { pregel } from '../operations/pregel.ts';
import type { Attrs, Topology } from '../operations/topology.ts';
import { fromIds } from '../operations/vertices.ts';
import type { VertexId } from '../types.ts';

/** Spreads the smallest id along edges in both directions. */
export function connectedComponents(
  topology: Topology,
  maxIterations: number,
): Promise<Attrs<VertexId>> {
  return pregel<VertexId, unknown, VertexId>(
    { topology, vertexAttrs: fromIds(topology, (id) => id) },
    {
      send({ srcAttr, dstAttr, sendToSrc, sendToDst }) {
        if (srcAttr < dstAttr) sendToDst(srcAttr);
        else if (dstAttr < srcAttr) sendToSrc(dstAttr);
      },
      merge: Math.min,
      program: (_, label, smaller) => Math.min(label, smaller),
      fields: 'all',
      direction: 'either',
      maxIterations,
    },
  );
}
