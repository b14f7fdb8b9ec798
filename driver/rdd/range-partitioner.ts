import { type Comparator, compareKeys } from '../../common/keys/order.ts';
import type { Actions } from './actions.ts';
import { lineageOf } from './base.ts';
import { call } from './lineage/call.ts';
import { DeferredPartitioner } from './lineage/deferred-partitioner.ts';
import { orderOf, planRanges } from './operations/sorting.ts';
import type { Pair } from './types.ts';

/**
 * Places keys in sorted ranges of about equal size. The first action that uses it samples `rdd`
 * to find them; few distinct keys give fewer ranges.
 */
export class RangePartitioner<K> extends DeferredPartitioner<K> {
  constructor(
    numPartitions: number,
    rdd: Actions<Pair<K, unknown>>,
    ascending = true,
    compare: Comparator<K> = compareKeys,
  ) {
    const here = call('RangePartitioner', compare);
    const pairs = lineageOf(rdd, here.method);
    super([pairs], planRanges(pairs, here, numPartitions, orderOf(here, compare, ascending)));
  }
}
