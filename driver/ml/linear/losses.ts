import type { Block } from '../training/block.ts';

/**
 * Adds the weighted loss of a tile's rows to `totals[0]`, and replaces each margin with the
 * loss's slope there. A loss with an unknown of its own adds that slope to `totals[1]`.
 */
export type Loss = (tile: Block, margins: Float64Array, totals: Float64Array) => void;

export const logisticLoss: Loss = ({ numRows, labels, weights }, margins, totals) => {
  let total = 0;
  for (let row = 0; row < numRows; row++) {
    // The margin towards the wrong class. Taking exp() only of what is negative cannot overflow.
    const sign = 1 - 2 * labels[row]!;
    const wrong = sign * margins[row]!;
    const odds = Math.exp(-Math.abs(wrong));
    total += weights[row]! * (Math.max(wrong, 0) + Math.log1p(odds));
    margins[row] = (weights[row]! * sign * (wrong > 0 ? 1 : odds)) / (1 + odds);
  }
  totals[0]! += total;
};

export function softmaxLoss(numClasses: number): Loss {
  return ({ numRows, labels, weights }, margins, totals) => {
    for (let row = 0; row < numRows; row++) {
      const weight = weights[row]!;
      const start = row * numClasses;
      const end = start + numClasses;
      const right = start + labels[row]!;
      let greatest = -Infinity;
      for (let at = start; at < end; at++) greatest = Math.max(greatest, margins[at]!);
      const shortfall = greatest - margins[right]!;
      let sum = 0;
      for (let at = start; at < end; at++) sum += margins[at] = Math.exp(margins[at]! - greatest);
      for (let at = start; at < end; at++) margins[at]! *= weight / sum;
      margins[right]! -= weight;
      totals[0]! += weight * (shortfall + Math.log(sum));
    }
  };
}

/** Margins are in units of `labelUnit`, here and below. */
export function squaredLoss(labelUnit: number): Loss {
  return ({ numRows, labels, weights }, margins, totals) => {
    let total = 0;
    for (let row = 0; row < numRows; row++) {
      const error = margins[row]! - labels[row]! / labelUnit;
      total += 0.5 * weights[row]! * error * error;
      margins[row] = weights[row]! * error;
    }
    totals[0]! += total;
  };
}

/**
 * Squared within `epsilon` times the errors' scale, and linear beyond. The scale is an unknown
 * too, whose logarithm needs no bound to keep it positive.
 */
export function huberLoss(labelUnit: number, epsilon: number, logScale: number): Loss {
  const scale = Math.exp(logScale);
  return ({ numRows, labels, weights }, margins, totals) => {
    for (let row = 0; row < numRows; row++) {
      const weight = weights[row]!;
      const error = (margins[row]! - labels[row]! / labelUnit) / scale;
      const clipped = Math.max(-epsilon, Math.min(epsilon, error));
      totals[0]! += 0.5 * weight * scale * (1 + clipped * (2 * error - clipped));
      totals[1]! += 0.5 * weight * scale * (1 - clipped * clipped);
      margins[row] = weight * clipped;
    }
  };
}
