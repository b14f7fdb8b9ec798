/**
 * Trimming and colouring, in rounds. A vertex's component is NaN while it is open. In the phases it
 * is the other way round: a settled vertex has NaN, fails every comparison, and so is left out
 * without a new graph being built.
 */
import { Loop } from '../operations/loop.ts';
import { aggregate, orElse } from '../operations/messages.ts';
import { pregel } from '../operations/pregel.ts';
import type { Attrs, Topology } from '../operations/topology.ts';
import { mapTriplets } from '../operations/triplets.ts';
import { combine, fromIds } from '../operations/vertices.ts';
import type { EdgeContext, VertexId } from '../types.ts';

type Components = Attrs<VertexId>;
type NumberEdge = EdgeContext<number, unknown, number>;

const add = (a: number, b: number) => a + b;

export function stronglyConnectedComponents(topology: Topology, numIter: number) {
  const ids = fromIds(topology, (id) => id);
  return Loop.run(topology, async (loop) => {
    let components = fromIds(topology, () => NaN);
    /** Gives each open vertex what `found` has for it, and counts those that stay open. */
    const settle = async (found: Attrs<VertexId>) => {
      const merged = combine(components, found, (old, now) => (Number.isNaN(old) ? now : old));
      components = loop.cut(merged);
      const open = await components.map(countOpen).sum();
      await loop.advance(components);
      return open;
    };

    for (let round = 1; ; round++) {
      if ((await settle(await trim(loop, topology, components, 'out'))) === 0) break;
      if ((await settle(await trim(loop, topology, components, 'in'))) === 0) break;
      if (round === numIter) break;
      if ((await settle(await colour(loop, topology, components))) === 0) break;
    }
    return combine(components, ids, (component, id) => (Number.isNaN(component) ? id : component));
  });
}

function countOpen(components: Iterable<VertexId>): number {
  let count = 0;
  for (const component of components) if (Number.isNaN(component)) count++;
  return count;
}

/** `values` for the open vertices, and NaN for the others. */
function whereOpen(components: Components, values: Attrs<number>): Attrs<number> {
  return combine(components, values, (component, value) => (Number.isNaN(component) ? value : NaN));
}

/** A vertex that no edge leads to is a component by itself, which may leave the next without one. */
async function trim(loop: Loop, topology: Topology, components: Components, along: 'in' | 'out') {
  const sendAlong = (edge: NumberEdge) => (along === 'out' ? edge.sendToDst(1) : edge.sendToSrc(1));
  const openEdges = aggregate<number, unknown, number>(
    { topology, vertexAttrs: components },
    {
      send(edge) {
        if (Number.isNaN(edge.srcAttr) && Number.isNaN(edge.dstAttr)) sendAlong(edge);
      },
      merge: add,
      fields: 'all',
    },
  );
  const counts = whereOpen(
    components,
    orElse(topology, openEdges, () => 0),
  );
  const left = await pregel<number, unknown, number>(
    { topology, vertexAttrs: counts },
    {
      send(edge) {
        const from = along === 'out' ? edge.srcAttr : edge.dstAttr;
        const to = along === 'out' ? edge.dstAttr : edge.srcAttr;
        if (from === 0 && to > 0) sendAlong(edge);
      },
      merge: add,
      program: (_, count, lost) => count - lost,
      fields: 'all',
      direction: along,
    },
  );
  const ids = fromIds(topology, (id) => id);
  return combine(loop.adopt(left), ids, (count, id) => (count === 0 ? id : NaN));
}

/**
 * A vertex's colour is the smallest id that can reach it. The vertices of a colour that can reach
 * that one in turn are its component.
 */
async function colour(loop: Loop, topology: Topology, components: Components) {
  const ids = fromIds(topology, (id) => id);
  const colours = await pregel<number, unknown, number>(
    { topology, vertexAttrs: whereOpen(components, ids) },
    {
      send({ srcAttr, dstAttr, sendToDst }) {
        if (srcAttr < dstAttr) sendToDst(srcAttr);
      },
      merge: Math.min,
      program: (_, own, smaller) => Math.min(own, smaller),
      fields: 'all',
      direction: 'out',
    },
  );
  loop.adopt(colours);

  const joinsOneColour = mapTriplets(
    { topology, vertexAttrs: colours },
    ({ srcAttr, dstAttr }) => Number(srcAttr === dstAttr),
    'all',
  );
  const isRoot = combine(colours, ids, (own, id) => Number(own === id));
  const reachesRoot = await pregel<number, number, number>(
    { ...joinsOneColour, vertexAttrs: isRoot },
    {
      send({ attr, srcAttr, dstAttr, sendToSrc }) {
        if (attr && dstAttr && !srcAttr) sendToSrc(1);
      },
      merge: Math.max,
      program: () => 1,
      fields: 'all',
      direction: 'in',
    },
  );
  return combine(colours, loop.adopt(reachesRoot), (own, reaches) => (reaches ? own : NaN));
}
