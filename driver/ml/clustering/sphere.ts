/** The cosine distance of two vectors is half the squared distance between their directions. */
import { PermanentError } from '../../../common/errors.ts';
import { norm } from '../optimization/arrays.ts';
import { type Block, startOf } from '../training/block.ts';

export function onUnitSphere(block: Block): Block {
  const values = block.values.slice();
  for (let row = 0; row < block.numRows; row++) {
    normalize(values.subarray(startOf(block, row), startOf(block, row + 1)));
  }
  return { ...block, values };
}

/** Scales the values to length 1, in place. */
export function normalize(values: Float64Array): Float64Array {
  const length = norm(values);
  if (length === 0) {
    throw new PermanentError(
      "A vector of zeros has no cosine distance. Drop those rows, or use the distanceMeasure 'euclidean'.",
    );
  }
  for (let j = 0; j < values.length; j++) values[j]! /= length;
  return values;
}
