/** Consecutive rows of a DataFrame, held column by column. */
export interface ColumnarBatch {
  numRows: number;
  /** In the order of the DataFrame's columns. */
  columns: ColumnVector[];
}

/** The values of one column in a batch, or of a part of a nested column. */
export type ColumnVector = {
  /** Has 1 for each row that is null and 0 for the others. It is itself null if no row is. */
  nulls: Uint8Array | null;
} & (
  | { kind: 'boolean'; values: Uint8Array }
  | { kind: 'tinyint'; values: Int8Array }
  | { kind: 'smallint'; values: Int16Array }
  | { kind: 'int'; values: Int32Array }
  | { kind: 'bigint'; values: BigInt64Array }
  | { kind: 'float'; values: Float32Array }
  | { kind: 'double'; values: Float64Array }
  /** Row `i` has the elements from `offsets[i]` up to `offsets[i + 1]`. */
  | { kind: 'array'; offsets: Int32Array; elements: ColumnVector }
  | { kind: 'struct'; fields: ColumnVector[] }
  /** Any other type, with the values that a row would have. */
  | { kind: 'other'; values: unknown[] }
);
