import type { LinearSettings } from './params.ts';

/** The weights of `Σ l1 · |x| + ½ Σ l2 · x²`, for the coefficients `x` of scaled features. */
export interface Penalty {
  l1: Float64Array | undefined;
  l2: Float64Array;
}

/** What scales each feature to unit variance. A constant one gets 0, and so no coefficient. */
export function scalesOf(deviations: Float64Array): Float64Array {
  return deviations.map((deviation) => (deviation > 0 ? 1 / deviation : 0));
}

/** For `size` unknowns, of which the first are `count` sets of coefficients. The rest are free. */
export function penaltyOf(
  { regParam, elasticNetParam, standardization }: LinearSettings,
  scales: Float64Array,
  count = 1,
  size = scales.length,
): Penalty {
  const factors = new Float64Array(size);
  for (let i = 0; i < count * scales.length; i++) {
    factors[i] = standardization ? 1 : scales[i % scales.length]!;
  }
  const l1 = regParam * elasticNetParam;
  return {
    l1: l1 > 0 ? factors.map((factor) => l1 * factor) : undefined,
    l2: factors.map((factor) => regParam * (1 - elasticNetParam) * factor * factor),
  };
}
