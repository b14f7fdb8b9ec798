import { preview } from '../../../common/arguments.ts';
import { KindlingError, PermanentError } from '../../../common/errors.ts';
import { type Comparator, compareKeys } from '../../../common/keys/order.ts';
import type { Call } from '../lineage/call.ts';

/** Refuses a key function or a predicate in a comparator's place: either would order wrongly. */
export function checkedComparator<T>({ method }: Call, compare: Comparator<T>): Comparator<T> {
  if (compare === compareKeys) return compare;
  if (compare.length === 1) {
    throw new KindlingError(
      `${method}() takes a comparator, not a key function. Write (a, b) => compareKeys(key(a), key(b)).`,
    );
  }
  return (a, b) => {
    const order: unknown = compare(a, b);
    if (typeof order === 'number') return order;
    throw new PermanentError(
      `The comparator of ${method}() must return a negative number, 0 or a positive one, but returned ${preview(order)}.`,
    );
  };
}

/** As a key function, a comparator would give NaN for every record. */
export function checkKeyFunction({ method }: Call, f: (record: never) => unknown): void {
  if (f.length < 2) return;
  throw new KindlingError(
    `${method}() takes a function from one record to its key, not a comparator. Write ${method}((x) => x).`,
  );
}
