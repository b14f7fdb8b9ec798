/** Operators that pair the records of two partitions by position, or each with each. */
import { PermanentError } from '../../common/errors.ts';
import type { Batch } from '../../common/records/batches.ts';
import type { RecordSpool } from '../memory/spool.ts';
import type { BatchTransform } from '../pipeline/streams.ts';
import type { RecordIterator } from './iterators.ts';

export function zipWith(right: RecordIterator): BatchTransform<Batch> {
  const uneven = () =>
    new PermanentError(
      'zip() needs the same number of records in each pair of partitions. Number both RDDs with zipWithIndex() and join them instead.',
    );
  return {
    *push(batch) {
      yield batch.map((record) => {
        const { done, value } = right.next();
        if (done) throw uneven();
        return [record, value];
      });
    },
    end() {
      if (!right.next().done) throw uneven();
      return [];
    },
  };
}

export function crossWith(right: RecordSpool): BatchTransform<Batch> {
  return {
    *push(batch) {
      // From memory the order is Spark's. From disk, one reading serves a whole batch.
      for (const lefts of right.inMemory ? batch.map((record) => [record]) : [batch]) {
        for (const rights of right) {
          for (const left of lefts) yield rights.map((record) => [left, record]);
        }
      }
    },
    end() {
      right.dispose();
      return [];
    },
  };
}
