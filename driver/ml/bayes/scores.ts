import { argmax, type Vector } from '../../../common/linalg/index.ts';
import { marginsOf } from '../linear/margins.ts';
import { rowOf, sumOf } from '../optimization/arrays.ts';
import type { Estimates, ModelType } from './estimate.ts';

type Scorer = (features: Vector) => Float64Array;

/** Each class's log-likelihood with its prior. The complement's scores are normalised instead. */
export const SCORERS: Record<ModelType, (estimates: Estimates) => Scorer> = {
  multinomial({ pi, theta }) {
    // Without smoothing a logarithm may be infinite, and must not meet a stored zero.
    return (features) => marginsOf({ coefficients: theta, intercepts: pi }, features.toSparse());
  },

  complement({ pi, theta }) {
    const intercepts = pi.map((prior) => (prior === -Infinity ? prior : 0));
    return (features) => {
      const scores = marginsOf({ coefficients: theta, intercepts }, features.toSparse());
      const greatest = scores[argmax(scores)]!;
      const gaps = scores.map((score) => (score === greatest ? 0 : score - greatest));
      const logTotal = Math.log(sumOf(gaps.map(Math.exp)));
      return gaps.map((gap) => gap - logTotal);
    };
  },

  /** It starts from the score of all zeros, so that a sparse vector costs only its ones. */
  bernoulli({ pi, theta }) {
    const numFeatures = theta.length / pi.length;
    // Without smoothing a feature may be certain. Those are counted, as -Infinity cannot be undone.
    const certain = theta.map((logShare) => Number(logShare >= 0));
    const ifZero = theta.map((logShare) => (logShare >= 0 ? 0 : Math.log1p(-Math.exp(logShare))));
    const byClass = (values: Float64Array) =>
      pi.map((_, i) => sumOf(rowOf(values, i, numFeatures)));
    const likelihoods = {
      coefficients: theta.map((logShare, at) => logShare - ifZero[at]!),
      intercepts: byClass(ifZero).map((sum, i) => sum + pi[i]!),
    };
    const certainties = { coefficients: certain, intercepts: byClass(certain).map((sum) => -sum) };
    return (features) => {
      const ones = features.toSparse();
      const missed = marginsOf(certainties, ones);
      return marginsOf(likelihoods, ones).map((score, i) => (missed[i]! < 0 ? -Infinity : score));
    };
  },

  gaussian({ pi, theta, sigma }) {
    const numFeatures = theta.length / pi.length;
    const logVariances = pi.map((_, i) => sumOf(rowOf(sigma, i, numFeatures).map(Math.log)));
    return (features) => {
      const values = features.toArray();
      return pi.map((prior, i) => {
        let sum = logVariances[i]!;
        for (let j = 0, at = i * numFeatures; j < numFeatures; j++, at++) {
          sum += (values[j]! - theta[at]!) ** 2 / sigma[at]!;
        }
        return prior - sum / 2;
      });
    };
  },
};
