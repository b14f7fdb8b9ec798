/** Brings vertex attributes to the edges. */
import type { RDD } from '../../index.ts';
import type { Side } from '../blocks/edge-block.ts';
import { replicasFrom, runsToEdges } from '../blocks/routing.ts';
import { guarded, scanAll, tripletAt, type TripletBlock } from '../blocks/scan.ts';
import { newValues, put } from '../blocks/values.ts';
import type { EdgeTriplet, TripletFields } from '../types.ts';
import { exchange, flatZip, zip } from './blockwise.ts';
import type { Attrs, Parts, Topology, View } from './topology.ts';

/** The vertices whose attributes the fields include. */
export function sideOf(fields: TripletFields): Side | undefined {
  if (fields === 'all') return 'both';
  return fields === 'src' || fields === 'dst' ? fields : undefined;
}

/** Each edge partition's copies of the attributes, by local vertex. */
export function replicate<VD>(topology: Topology, attrs: Attrs<VD>, side: Side): Attrs<VD> {
  const { vertices, edges, partitioner } = topology;
  const runs = flatZip([vertices, attrs], (block, values) => runsToEdges(block, values, side));
  return zip([edges, exchange(runs, partitioner)], replicasFrom<VD>);
}

export function replicasFor<VD>(topology: Topology, attrs: Attrs<VD>, fields: TripletFields) {
  const side = sideOf(fields);
  return side && replicate(topology, attrs, side);
}

export function tripletBlocks<VD, ED>(
  { topology, vertexAttrs, edgeAttrs }: View<VD, ED>,
  fields: TripletFields,
  replicas = replicasFor(topology, vertexAttrs, fields),
): RDD<TripletBlock<VD, ED>> {
  return zip(
    [topology.edges, fields === 'none' ? undefined : edgeAttrs, replicas],
    (block, edgeAttrs, replicas) => ({ block, fields, edgeAttrs, replicas }),
  );
}

/** What `f` makes of each triplet, one at a time. */
export function tripletRecords<VD, ED, T>(
  view: View<VD, ED>,
  fields: TripletFields,
  f: (triplet: EdgeTriplet<VD, ED>) => T,
): RDD<T> {
  return flatZip([tripletBlocks(view, fields)], function* (triplets) {
    const { ids, starts, dst } = triplets.block;
    for (let src = 0; src < ids.length; src++) {
      for (let edge = starts[src]!; edge < starts[src + 1]!; edge++) {
        yield f(tripletAt(triplets, edge, src, dst[edge]!));
      }
    }
  });
}

export function mapTripletBlock<VD, ED, T>(
  triplets: TripletBlock<VD, ED>,
  f: (triplet: EdgeTriplet<VD, ED>) => T,
) {
  let values = newValues<T>(triplets.block.dst.length);
  scanAll(triplets.block, (edge, src, dst) => {
    values = put(values, edge, f(tripletAt(triplets, edge, src, dst)));
  });
  return values;
}

export function mapTriplets<VD, ED, ED2>(
  view: View<VD, ED>,
  f: (triplet: EdgeTriplet<VD, ED>) => ED2,
  fields: TripletFields,
): Parts<VD, ED2> {
  const edgeAttrs = tripletBlocks(view, fields).map((triplets) =>
    mapTripletBlock(triplets, guarded(f, fields)),
  );
  return { ...view, edgeAttrs };
}
