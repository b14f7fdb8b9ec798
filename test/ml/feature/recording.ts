/** The form in which values go to Spark and its answers are kept. */
import { join } from 'node:path';
import { Decimal } from 'kindling';
import { DenseMatrix, DenseVector, SparseVector } from 'kindling/ml';

/** A line has a case's name and its outcome or error, or a stage's name and its defaults. */
export const RECORDING = join(import.meta.dirname, 'spark-answers.jsonl');

/** Of the columns that are new or whose metadata changed. */
export interface Outcome {
  columns: [name: string, type: string, metadata: object][];
  rows: unknown[][];
  model: Record<string, unknown>;
}

/** As JSON can hold it. */
export function plain(value: unknown): unknown {
  if (Object.is(value, -0)) return { float: '-0.0' };
  if (typeof value === 'number' && !Number.isFinite(value)) return { float: String(value) };
  if (typeof value === 'bigint') return { int: String(value) };
  if (value instanceof Decimal) return value.toNumber();
  if (value instanceof DenseVector) return { dense: plain(value.values) };
  if (value instanceof SparseVector)
    return { sparse: plain([value.size, value.indices, value.values]) };
  if (value instanceof DenseMatrix) return plain(value.toJSON());
  if (typeof value !== 'object' || value === null) return value;
  if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, plain);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item)]));
}
