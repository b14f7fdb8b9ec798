import { BIGINT, fieldOf } from '../../../common/sql/types.ts';
import type { ValueRow } from '../../../common/sql/values.ts';
import { call } from '../../rdd/lineage/call.ts';
import { step, zipWithIndex } from '../../rdd/operations/narrow.ts';
import type { Relation } from '../plan/relation.ts';
import type { Frame } from './frame.ts';

/** It counts each partition first, where a window without partitions would move all rows to one task. */
export function withRowIndex(frame: Frame, name: string): Relation {
  const here = call('zipWithIndex');
  return frame.withFields((fields) => {
    const pairs = zipWithIndex(frame.innerQuery(here.method).lineage('values'), here);
    const append = ([row, index]: [ValueRow, number]) => [...row, BigInt(index)];
    return {
      kind: 'rdd',
      fields: [...fields, fieldOf(name, BIGINT, false)],
      lineage: step(pairs, here, 'map', append),
      records: 'rows',
    };
  });
}
