/**
 * Estimates of V8 heap use, from samples. They depend on the data alone, so a rerun of a task
 * spills at the same records and writes the same output.
 */
import { BATCH_RECORDS } from '../../common/records/batches.ts';

const POINTER = 8;
const MAX_DEPTH = 8;
const MAX_VISITS = 1024;

/** Large enough to spread a batch's costs, small enough to stay in the processor's cache. */
export const BATCH_BYTES = 256 * 1024;

let visitsLeft = 0;

/** The bytes that `value` holds, without the pointer to it. */
export function estimateSize(value: unknown): number {
  visitsLeft = MAX_VISITS;
  return sizeOf(value, 0);
}

/**
 * The length for the next batch, given the last one, or its keys and its values. It grows
 * gradually, in case that one misled.
 */
export function nextBatchLength(last: unknown[], values?: unknown[]): number {
  const bytes = estimateSize(last) + estimateSize(values);
  const fitting = Math.floor((BATCH_BYTES * last.length) / bytes);
  return Math.max(1, Math.min(fitting, BATCH_RECORDS, last.length * 4));
}

function sizeOf(value: unknown, depth: number): number {
  if (typeof value === 'number') return (value | 0) === value ? 0 : 16;
  if (typeof value === 'string') {
    const wide = value.charCodeAt(value.length >> 1) > 0xff;
    return (value.length < 13 ? 20 : 36) + value.length * (wide ? 2 : 1);
  }
  if (typeof value !== 'object' || value === null) return typeof value === 'bigint' ? 32 : 0;
  if (depth > MAX_DEPTH || --visitsLeft < 0) return 64;
  if (Array.isArray(value)) return 48 + membersSize(value, value.length, depth);
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return 200 + value.byteLength;
  if (value instanceof Map || value instanceof Set) {
    const sample: unknown[] = [];
    for (const member of value) if (sample.push(member) === 8) break;
    return 200 + 16 * value.size + membersSize(sample, value.size, depth);
  }
  if (value instanceof Date) return 112;
  const fields = Object.values(value);
  // An object with many properties is a dictionary, which also holds their names.
  return (
    32 + (fields.length > 64 ? 64 * fields.length : 0) + membersSize(fields, fields.length, depth)
  );
}

function membersSize(members: unknown[], count: number, depth: number): number {
  const samples = Math.min(members.length, depth === 0 ? 24 : members.length <= 16 ? 16 : 4);
  if (samples === 0) return 0;
  let total = 0;
  for (let i = 0; i < samples; i++) {
    total += sizeOf(members[Math.floor(((i + 0.5) * members.length) / samples)], depth + 1);
  }
  return count * (POINTER + total / samples);
}

/** Adds up the size of pairs as they arrive, measuring one in a few dozen. */
export class PairMeter {
  bytes = 0;
  /** The recent size of one pair. */
  pairBytes = 0;
  #interval = 1;
  #countdown = 1;
  #reported = 0;
  #jitter = 1;

  /** True each time the total has grown by about a batch, which is the time to check it. */
  count(key: unknown, value: unknown): boolean {
    return --this.#countdown === 0 && this.#measure(key, value);
  }

  reset(): void {
    this.bytes = this.#reported = 0;
  }

  #measure(key: unknown, value: unknown): boolean {
    const size = 2 * POINTER + estimateSize(key) + estimateSize(value);
    this.pairBytes = this.pairBytes === 0 ? size : 0.9 * this.pairBytes + 0.1 * size;
    this.bytes += size * this.#interval;
    // An uneven stride, so that it cannot fall in step with a pattern in the data.
    this.#jitter = (this.#jitter * 75) % 65537;
    const longest = Math.min(128, Math.ceil(BATCH_BYTES / 8 / Math.max(size, this.pairBytes)));
    this.#countdown = this.#interval = 1 + (this.#jitter % longest);
    if (this.bytes - this.#reported < BATCH_BYTES) return false;
    this.#reported = this.bytes;
    return true;
  }
}
