/** Edges and vertices on their way to their partitions: columns, and never a record for each. */
import { preview } from '../../../common/arguments.ts';
import { PermanentError } from '../../../common/errors.ts';
import type { Partitioner } from '../../index.ts';
import type { PartitionStrategy } from '../partition-strategy.ts';
import type { VertexId } from '../types.ts';
import { concat, gather, newValues, put, sortByKey, type Values } from './values.ts';
import { asVertexId } from './vertex-ids.ts';

/** The records that a task packs before it deals them out. */
const CHUNK_LENGTH = 2 ** 19;

export interface EdgeChunk<ED> {
  srcIds: Float64Array;
  dstIds: Float64Array;
  /** Absent where all edges have the same attribute, which then takes no room. */
  attrs: Values<ED> | undefined;
}

export interface VertexChunk<VD> {
  ids: Float64Array;
  attrs: Values<VD>;
}

/** Something for the partition whose number it has. */
export type Addressed<T> = [partition: number, content: T];

export type AddEdge<ED> = (srcId: VertexId, dstId: VertexId, attr?: ED) => void;

export function gatherIds(ids: Float64Array, positions: Int32Array): Float64Array {
  return gather(ids, positions) as Float64Array;
}

export function gatherEdges<ED>(chunk: EdgeChunk<ED>, positions: Int32Array): EdgeChunk<ED> {
  return {
    srcIds: gatherIds(chunk.srcIds, positions),
    dstIds: gatherIds(chunk.dstIds, positions),
    attrs: chunk.attrs && gather(chunk.attrs, positions),
  };
}

export function concatEdges<ED>(chunks: EdgeChunk<ED>[]): EdgeChunk<ED> {
  return {
    srcIds: concat(chunks.map(({ srcIds }) => srcIds)) as Float64Array,
    dstIds: concat(chunks.map(({ dstIds }) => dstIds)) as Float64Array,
    attrs: chunks[0]?.attrs && concat(chunks.map(({ attrs }) => attrs!)),
  };
}

/** Packs the edges that `read` finds, at most one in each record. */
export function* packEdges<T, ED>(
  records: Iterator<T>,
  read: (record: T, add: AddEdge<ED>) => void,
  hasAttrs: boolean,
): Generator<EdgeChunk<ED>> {
  const srcIds = new Float64Array(CHUNK_LENGTH);
  const dstIds = new Float64Array(CHUNK_LENGTH);
  let attrs = hasAttrs ? newValues<ED>(CHUNK_LENGTH) : undefined;
  let count = 0;
  const add: AddEdge<ED> = (srcId, dstId, attr) => {
    srcIds[count] = srcId;
    dstIds[count] = dstId;
    attrs &&= put(attrs, count, attr as ED);
    count++;
  };
  // A function of its own, since V8 is slow to optimise a loop in a generator.
  const fill = () => {
    for (count = 0; count < CHUNK_LENGTH;) {
      const { done, value } = records.next();
      if (done) break;
      read(value, add);
    }
  };
  for (fill(); count > 0; fill()) {
    yield {
      srcIds: srcIds.slice(0, count),
      dstIds: dstIds.slice(0, count),
      attrs: attrs?.slice(0, count),
    };
  }
}

export function asPair(record: unknown, form: string): readonly unknown[] {
  if (Array.isArray(record) && record.length === 2) return record;
  throw new PermanentError(`A record must be a pair, ${form}, but is ${preview(record)}.`);
}

export function* packVertices<VD>(pairs: Iterable<unknown>): Generator<VertexChunk<VD>> {
  const ids = new Float64Array(CHUNK_LENGTH);
  let attrs = newValues<VD>(CHUNK_LENGTH);
  let count = 0;
  const chunk = () => ({ ids: ids.slice(0, count), attrs: attrs.slice(0, count) });
  for (const record of pairs) {
    const pair = asPair(record, '[vertex id, attribute]');
    ids[count] = asVertexId(pair[0], "A vertex's id");
    attrs = put(attrs, count, pair[1] as VD);
    if (++count < CHUNK_LENGTH) continue;
    yield chunk();
    count = 0;
  }
  if (count > 0) yield chunk();
}

function deal<T>(targets: Int32Array, count: number, pick: (positions: Int32Array) => T) {
  const { order, starts } = sortByKey(targets, count);
  const dealt: Addressed<T>[] = [];
  for (let target = 0; target < count; target++) {
    const positions = order.subarray(starts[target], starts[target + 1]);
    if (positions.length > 0) dealt.push([target, pick(positions)]);
  }
  return dealt;
}

export function dealEdges<ED>(chunk: EdgeChunk<ED>, strategy: PartitionStrategy, count: number) {
  const { srcIds, dstIds } = chunk;
  const targets = new Int32Array(srcIds.length);
  for (let i = 0; i < targets.length; i++) {
    const target = strategy.getPartition(srcIds[i]!, dstIds[i]!, count);
    if (target >>> 0 !== target || target >= count) {
      throw new PermanentError(
        `The partition strategy gave ${preview(target)} for the edge from ${srcIds[i]} to ${dstIds[i]}. It must give an integer from 0 to ${count - 1}.`,
      );
    }
    targets[i] = target;
  }
  return deal(targets, count, (positions) => gatherEdges(chunk, positions));
}

export function dealVertices<VD>({ ids, attrs }: VertexChunk<VD>, partitioner: Partitioner) {
  const targets = new Int32Array(ids.length);
  for (let i = 0; i < ids.length; i++) targets[i] = partitioner.getPartition(ids[i]);
  return deal(targets, partitioner.numPartitions, (positions) => ({
    ids: gatherIds(ids, positions),
    attrs: gather(attrs, positions),
  }));
}
