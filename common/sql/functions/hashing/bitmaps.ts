/** Positive numbers fill buckets of bits from 1 up, and the others fill buckets from 0 down. */
import { BIGINT, BINARY } from '../../types.ts';
import type { FunctionTable } from '../definition.ts';

const BUCKET_BITS = 32_768;

function bitCount(bytes: Uint8Array): bigint {
  let count = 0;
  for (const byte of bytes) {
    for (let rest = byte; rest !== 0; rest &= rest - 1) count += 1;
  }
  return BigInt(count);
}

export const bitmapFunctions: FunctionTable = {
  bitmap_bucket_number: {
    parameters: [BIGINT],
    returns: BIGINT,
    sql: ([n]) =>
      `CASE WHEN ${n} > 0 THEN (${n} - 1) // ${BUCKET_BITS} + 1 ELSE ${n} // ${BUCKET_BITS} END`,
  },

  bitmap_bit_position: {
    parameters: [BIGINT],
    returns: BIGINT,
    sql: ([n]) =>
      `CASE WHEN ${n} > 0 THEN (${n} - 1) % ${BUCKET_BITS} ELSE -(${n} % ${BUCKET_BITS}) END`,
  },

  bitmap_count: { parameters: [BINARY], returns: BIGINT, compute: bitCount },
};
