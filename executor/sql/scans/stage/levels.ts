import { varintBytes } from '../parquet/thrift.ts';

/** Where a column stands. */
export interface Place {
  /** In Parquet's nesting: how many levels above it may be absent, and how many repeat. */
  definition: number;
  repetition: number;
  /** The rows of the row group that have ended. A column that was given nothing for one has null. */
  ended: { rows: number };
}

/** Levels from 0 to `greatest` as a data page holds them: one run, behind its length. */
export function encodeLevels(levels: Uint8Array, greatest: number): Buffer {
  if (greatest === 0) return Buffer.alloc(0);
  const isConstant = Buffer.compare(levels.subarray(1), levels.subarray(0, -1)) === 0;
  const run = isConstant
    ? Buffer.from([...varintBytes(2 * levels.length), levels[0]!])
    : packedRun(levels, 32 - Math.clz32(greatest));
  const length = Buffer.alloc(4);
  length.writeUInt32LE(run.length);
  return Buffer.concat([length, run]);
}

function packedRun(levels: Uint8Array, width: number): Buffer {
  const groups = Math.ceil(levels.length / 8);
  const packed = Buffer.alloc(groups * width + 1);
  for (let i = 0, bit = 0; i < levels.length; i++, bit += width) {
    const shifted = levels[i]! << (bit & 7);
    packed[bit >>> 3]! |= shifted;
    packed[(bit >>> 3) + 1] = shifted >> 8;
  }
  return Buffer.concat([Buffer.from(varintBytes(2 * groups + 1)), packed.subarray(0, -1)]);
}
