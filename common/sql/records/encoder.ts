import { preview } from '../../arguments.ts';
import type { Environment } from '../environment.ts';
import { SqlError } from '../errors.ts';
import { fromExternal } from '../external/from-external.ts';
import { isStructLike } from '../external/inference.ts';
import { type Field, structOf } from '../types.ts';
import type { ValueRow } from '../values.ts';

/**
 * Turns records into rows: objects by name, arrays by position. With `isValue`, or where a record
 * is neither and there is one field, the record is that field's value.
 */
export function recordEncoder(
  fields: Field[],
  isValue: boolean,
  env: Environment,
): (record: unknown) => ValueRow {
  const convert = fromExternal(structOf(fields), env) as (record: unknown) => ValueRow;
  if (isValue) return (record) => convert([record]);
  return (record) => {
    if (Array.isArray(record) || isStructLike(record)) return convert(record);
    if (fields.length === 1) return convert([record]);
    throw new SqlError(
      'INVALID_EXTERNAL_TYPE',
      `A record is ${preview(record)}, but a row of ${fields.length} columns takes an object or an array.`,
    );
  };
}
