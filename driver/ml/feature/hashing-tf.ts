import { preview } from '../../../common/arguments.ts';
import { PermanentError } from '../../../common/errors.ts';
import { MAX_VECTOR_SIZE } from '../../../common/linalg/vectors.ts';
import { murmur3, standardMurmur3 } from '../../../common/sql/functions/hashing/murmur3.ts';
import type { ArrayType } from '../../sql/api/types/index.ts';
import { is, param, withParams } from '../params/index.ts';
import { registerStage } from '../persistence/index.ts';
import { kinds, type RowPlan, Transformer, vectorMetadata } from '../stages/index.ts';
import { ONE_COLUMN } from './columns.ts';
import { countsOf } from './term-counts.ts';

const PARAMS = {
  ...ONE_COLUMN,
  numFeatures: param(
    'The size of the vectors.',
    is.integer({ min: 1, max: MAX_VECTOR_SIZE }),
    2 ** 18,
  ),
  binary: param('Whether every count above 0 is 1.', is.boolean, false),
};

const { seed: SEED } = murmur3;

/**
 * Counts terms at the positions that they hash to, which are Spark's.
 *
 * @example
 * new HashingTF({ inputCol: 'words', outputCol: 'counts', numFeatures: 1 << 16 });
 */
export class HashingTF extends withParams(Transformer, PARAMS) {
  /** The position at which a word is counted. */
  indexOf(term: string): number {
    return positionOf(hashOf(term, undefined), this.getNumFeatures());
  }

  protected override define(plan: RowPlan): void {
    const [size, binary] = [this.getNumFeatures(), this.getBinary()];
    const input = plan.input(this.getInputCol(), kinds.TERMS);
    const type = (input.type as ArrayType | undefined)?.elementType.simpleString();
    plan.add({
      name: this.getOutputCol(),
      type: 'vector',
      metadata: vectorMetadata(size),
      inputs: [input],
      compute: (terms) =>
        countsOf(
          terms.map((term) => positionOf(hashOf(term, type), size)),
          size,
          binary,
        ),
    });
  }
}

const positionOf = (hash: number, size: number) => ((hash % size) + size) % size;

const encoder = new TextEncoder();
let scratch: DataView | undefined;
let scratchBytes: Uint8Array;

/** `type` is that of the array's elements, which decides a number's bytes. */
function hashOf(term: unknown, type: string | undefined): number {
  if (term === null) return SEED;
  const room = typeof term === 'string' ? Math.max(3 * term.length, 8) : 8;
  if (!scratch || scratch.byteLength < room) {
    scratchBytes = new Uint8Array(2 * room);
    scratch = new DataView(scratchBytes.buffer);
  }
  const length =
    typeof term === 'string'
      ? encoder.encodeInto(term, scratchBytes).written
      : writeNumber(scratch, term, type);
  return standardMurmur3(scratch, length, SEED);
}

/** Gives the number of bytes. */
function writeNumber(bytes: DataView, term: unknown, type: string | undefined): number {
  if (type === undefined && typeof term !== 'boolean') {
    throw new PermanentError(
      `HashingTF cannot hash ${preview(term)} without a column's type, on which a number's hash depends. Give strings.`,
    );
  }
  if (type === 'bigint') bytes.setBigInt64(0, BigInt(term as number), true);
  else if (type === 'double') bytes.setFloat64(0, term as number, true);
  else if (type === 'float') bytes.setFloat32(0, term as number, true);
  else bytes.setInt32(0, Number(term), true);
  return type === 'bigint' || type === 'double' ? 8 : 4;
}

registerStage('HashingTF', HashingTF);
