import type { Vector } from '../../../common/linalg/index.ts';

/** Each element times its factor, in a vector of the same form. */
export function scale(vector: Vector, factors: Float64Array): Vector {
  const scaled = vector.copy();
  const { values } = scaled;
  let next = 0;
  vector.foreachActive((index) => (values[next++]! *= factors[index]!));
  return scaled;
}
