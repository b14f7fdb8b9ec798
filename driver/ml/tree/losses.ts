/** What boosting minimises. A margin is the weighted sum of the trees' predictions. */
export interface Loss {
  /** The margin that a label asks for. */
  target(label: number): number;
  error(margin: number, target: number): number;
  /** The negative gradient of the error, which the next tree is fitted to. */
  descent(margin: number, target: number): number;
}

export type LossName = 'squared' | 'absolute' | 'logistic';

export const LOSSES: Record<LossName, Loss> = {
  squared: {
    target: (label) => label,
    error: (margin, target) => (target - margin) ** 2,
    descent: (margin, target) => 2 * (target - margin),
  },
  absolute: {
    target: (label) => label,
    error: (margin, target) => Math.abs(target - margin),
    descent: (margin, target) => (target < margin ? -1 : 1),
  },
  logistic: {
    target: (label) => 2 * label - 1,
    error(margin, target) {
      const exponent = -2 * target * margin;
      return 2 * (Math.max(exponent, 0) + Math.log1p(Math.exp(-Math.abs(exponent))));
    },
    descent: (margin, target) => (4 * target) / (1 + Math.exp(2 * target * margin)),
  },
};
