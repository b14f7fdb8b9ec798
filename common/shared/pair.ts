import { preview } from '../arguments.ts';
import { PermanentError } from '../errors.ts';

export function asPair(record: unknown): [key: unknown, value: unknown] {
  if (Array.isArray(record) && record.length === 2) return record as [unknown, unknown];
  throw new PermanentError(
    `This operation needs [key, value] pairs, but found ${preview(record)}. Make pairs with map() or keyBy().`,
  );
}
