import { SparkException } from '../../../common/errors.ts';
import { SqlError } from '../../../common/sql/errors.ts';
import type { Call } from '../../rdd/lineage/call.ts';
import { tooComplex } from '../analyzer/analysis.ts';

/** The error that a query's caller sees. One that a task raised with an error class gets that back. */
export function queryError(error: unknown): unknown {
  if (error instanceof RangeError && error.message.includes('call stack')) {
    return tooComplex('is nested too deeply');
  }
  if (!(error instanceof SparkException) || !(error.cause instanceof Error)) return error;
  const [, errorClass, detail] = /^\[([A-Z_][A-Z\d_.]*)\] (.*)$/s.exec(error.cause.message) ?? [];
  return errorClass ? new SqlError(errorClass, detail!, undefined, { cause: error }) : error;
}

/** Analysis comes after a wait and goes deep, so its errors have no frame of the user's own. */
export function withCaller(error: unknown, { method, site }: Call): unknown {
  const frame = `\n    at ${method} (${site})`;
  if (site && error instanceof SqlError && !error.stack?.includes(frame)) error.stack += frame;
  return error;
}
