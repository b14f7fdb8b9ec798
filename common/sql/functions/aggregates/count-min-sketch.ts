/** A count-min sketch, in the bytes that Spark's `CountMinSketch.readFrom` takes. */
import { unsupported } from '../../errors.ts';
import { BIGINT, BINARY, DOUBLE, INT, STRING } from '../../types.ts';
import type { Value } from '../../values.ts';
import type { Aggregate, Call, FunctionTable } from '../definition.ts';
import { murmur3 } from '../hashing/murmur3.ts';
import { outOfRange, presentConstant, requireType, typeAt } from './checks.ts';
import { type Tally, tallyState } from './frequencies.ts';
import { JavaRandom } from './java-random.ts';
import { argument, constant, orEmpty } from './states.ts';

const VERSION = 1;
const HEADER_BYTES = 20;
const PRIME = 2n ** 31n - 1n;
const MOST_COUNTERS = 2 ** 24;

/** The counter that a value has in each row. */
function columnsOf(value: Value, multipliers: bigint[], width: number): number[] {
  if (typeof value === 'number' || typeof value === 'bigint') {
    return multipliers.map((multiplier) => {
      const product = BigInt.asIntN(64, multiplier * BigInt(value));
      return Number((product + (product >> 32n)) & PRIME) % width;
    });
  }
  const bytes = Buffer.from(value as string);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const first = murmur3.hash(view, bytes.length, 0);
  const second = murmur3.hash(view, bytes.length, first);
  return multipliers.map((_, row) => Math.abs(((first + Math.imul(row, second)) | 0) % width));
}

function sketchOf(tally: Tally, depth: number, width: number, seed: bigint): Uint8Array {
  const random = new JavaRandom(BigInt.asIntN(32, seed));
  const multipliers = Array.from({ length: depth }, () => BigInt(random.nextBits(31)));
  const counters = new BigInt64Array(depth * width);
  let total = 0n;
  for (const [value, count] of tally) {
    total += count;
    for (const [row, column] of columnsOf(value, multipliers, width).entries()) {
      counters[row * width + column]! += count;
    }
  }
  const bytes = Buffer.alloc(HEADER_BYTES + 8 * (depth + counters.length));
  let at = bytes.writeInt32BE(VERSION);
  at = bytes.writeBigInt64BE(total, at);
  at = bytes.writeInt32BE(depth, at);
  at = bytes.writeInt32BE(width, at);
  for (const multiplier of multipliers) at = bytes.writeBigInt64BE(multiplier, at);
  for (const counter of counters) at = bytes.writeBigInt64BE(counter, at);
  return bytes;
}

function bindSketch(call: Call): Aggregate {
  requireType(call, 0, 'integral', STRING, BINARY);
  requireType(call, 1, DOUBLE);
  requireType(call, 2, DOUBLE);
  requireType(call, 3, INT, BIGINT);
  const [error, confidence] = [presentConstant<number>(call, 1), presentConstant<number>(call, 2)];
  if (!(error > 0)) throw outOfRange(call, 1, 'above 0', error);
  if (!(confidence > 0 && confidence < 1)) throw outOfRange(call, 2, 'between 0 and 1', confidence);
  const depth = Math.ceil(-Math.log1p(-confidence) / Math.LN2);
  const width = Math.ceil(2 / error);
  if (depth * width > MOST_COUNTERS) {
    throw unsupported(`A count-min sketch of more than ${MOST_COUNTERS} counters`);
  }
  const seed = BigInt(presentConstant<number | bigint>(call, 3));
  const shape = [constant(depth, INT), constant(width, INT), constant(seed, BIGINT)];
  const state = tallyState(typeAt(call));
  return {
    returns: BINARY,
    nullable: false,
    states: [state],
    finish: ([tally], render) =>
      render.call('$count_min_sketch', argument(orEmpty(tally!, state.type), state.type), ...shape)
        .sql,
  };
}

export const countMinSketchFunctions: FunctionTable = {
  count_min_sketch: {
    kind: 'aggregate',
    parameters: ['any', 'any', 'any', 'any'],
    parameterNames: ['column', 'epsilon', 'confidence', 'seed'],
    bind: bindSketch,
  },

  $count_min_sketch: {
    parameters: ['array', INT, INT, BIGINT],
    returns: BINARY,
    compute: sketchOf,
  },
};
