import { KindlingError } from '../../../common/errors.ts';
import { SqlError } from '../../../common/sql/errors.ts';
import type { Column } from '../../../common/sql/jdbc/tasks.ts';
import { quoteName, typeSql } from '../../../common/sql/types.ts';

export const CONNECTION = 'FAILED_JDBC.CONNECTION';
export const UNCLASSIFIED = 'FAILED_JDBC.UNCLASSIFIED';
export const BAD_SOURCE = 'JDBC_EXTERNAL_ENGINE_SYNTAX_ERROR.DURING_OUTPUT_SCHEMA_RESOLUTION';
export const BAD_QUERY = 'JDBC_EXTERNAL_ENGINE_SYNTAX_ERROR.DURING_QUERY_EXECUTION';

const LONGEST_QUOTED_VALUE = 80;

/** Only a failure that may pass gets its task retried. The client's own error stays behind, with all that it knows. */
export function databaseError(errorClass: string, detail: string, mayPass: boolean): Error {
  return mayPass
    ? new KindlingError(`[${errorClass}] ${detail}`)
    : new SqlError(errorClass, detail);
}

/** A stored value that its column's type cannot hold. */
export function misfit({ name, type }: Column, value: unknown): SqlError {
  const text =
    value instanceof Uint8Array ? 'a blob' : `'${String(value).slice(0, LONGEST_QUOTED_VALUE)}'`;
  return new SqlError(
    type.kind === 'array' ? 'COLUMN_ARRAY_ELEMENT_TYPE_MISMATCH' : 'CAST_INVALID_INPUT',
    `The database's column ${quoteName(name)} holds ${text}, which is no "${typeSql(type)}". Give the column another type, such as STRING, with the option customSchema.`,
  );
}
