/** Weights that were scaled to a sum of 1 add up to a little more or less. */
const NEARLY_ONE = 1 + 1e-6;

/**
 * What r2 compares the squared errors with, given the labels' weighted squares about their mean.
 * Spark takes a weight for a number of rows: it scales the unbiased variance by the weight less 1.
 * Where that leaves nothing, its r2 is infinite or prefers the worse model, so the plain sum stands.
 */
export function totalSquares(
  squares: number,
  { weight, squaredWeight }: { weight: number; squaredWeight: number },
): number {
  const freedom = weight - squaredWeight / weight;
  return weight > NEARLY_ONE && freedom > 0 ? (squares / freedom) * (weight - 1) : squares;
}
