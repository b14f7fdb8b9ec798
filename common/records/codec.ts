/** Encodes records a batch at a time, as columns. `columns.ts` describes the format. */
import type { Batch, PairBatch } from './batches.ts';
import { ByteReader, ByteWriter } from './bytes.ts';
import type { ClassTable } from './classes.ts';
import { ColumnDecoder } from './decoder.ts';
import { ColumnEncoder } from './encoder.ts';

const LARGEST_KEPT_WRITER = 4 << 20;

let spareWriter: ByteWriter | undefined;

function encodeColumns(columns: readonly Batch[], classes: ClassTable): Buffer {
  // Taken, not shared: a failed or nested call must not leave its bytes in the next batch.
  const out = spareWriter ?? new ByteWriter();
  spareWriter = undefined;
  const encoder = new ColumnEncoder(out, classes);
  out.u32(columns[0]!.length);
  for (const column of columns) encoder.column(column);
  if (out.capacity <= LARGEST_KEPT_WRITER) spareWriter = out;
  return out.take();
}

export function encodeBatch(records: Batch, classes: ClassTable): Buffer {
  return encodeColumns([records], classes);
}

/** The records share no memory with `bytes`. */
export function decodeBatch(bytes: Uint8Array, classes: ClassTable): Batch {
  const input = new ByteReader(bytes);
  return new ColumnDecoder(input, classes).column(input.u32());
}

/** Encodes pairs without ever making an array for each. */
export function encodePairs({ keys, values }: PairBatch, classes: ClassTable): Buffer {
  return encodeColumns([keys, values], classes);
}

export function decodePairs(bytes: Uint8Array, classes: ClassTable): PairBatch {
  const input = new ByteReader(bytes);
  const decoder = new ColumnDecoder(input, classes);
  const count = input.u32();
  return { keys: decoder.column(count), values: decoder.column(count) };
}
