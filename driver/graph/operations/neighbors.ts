import { check } from '../../../common/arguments.ts';
import type { RDD } from '../../index.ts';
import type { Sparse } from '../blocks/values.ts';
import type { EdgeContext, EdgeDirection, EdgeTriplet, TripletFields } from '../types.ts';
import { aggregate, append } from './messages.ts';
import type { View } from './topology.ts';

/** What a vertex notes about an edge, whose other end is `far`. */
export type Describe<VD, ED, T> = (edge: EdgeTriplet<VD, ED>, far: 'src' | 'dst') => T;

/** A list for each vertex that has edges in a direction, with an entry for each of them. */
export function collectAround<VD, ED, T>(
  view: View<VD, ED>,
  direction: EdgeDirection,
  fields: TripletFields,
  describe: Describe<VD, ED, T>,
): RDD<Sparse<T[]>> {
  const isValid = ['in', 'out', 'either'].includes(direction);
  check(isValid, 'The direction', direction, "one of 'in', 'out', 'either'");
  const send = (edge: EdgeContext<VD, ED, T[]>) => {
    if (direction !== 'in') edge.sendToSrc([describe(edge, 'dst')]);
    if (direction !== 'out') edge.sendToDst([describe(edge, 'src')]);
  };
  return aggregate(view, { send, merge: append, fields });
}

export function neighborIds(view: View<unknown, unknown>, direction: EdgeDirection) {
  return collectAround(view, direction, 'none', (edge, far) =>
    far === 'src' ? edge.srcId : edge.dstId,
  );
}

export function neighbors<VD>(view: View<VD, unknown>, direction: EdgeDirection) {
  const fields = direction === 'either' ? 'all' : direction === 'in' ? 'src' : 'dst';
  return collectAround(view, direction, fields, (edge, far): [number, VD] =>
    far === 'src' ? [edge.srcId, edge.srcAttr] : [edge.dstId, edge.dstAttr],
  );
}
