/** What classifiers with a score for each class share. */
import { KindlingError, PermanentError } from '../../../common/errors.ts';
import { argmax } from '../../../common/linalg/index.ts';
import { attributeOf, categoryCountOf, type Input } from '../stages/index.ts';
import type { Survey } from './survey.ts';

/** The label's metadata may know of classes that these rows lack. */
export function countClasses({ classWeights }: Survey, label: Input<number>): number {
  const declared = categoryCountOf(attributeOf(label.metadata));
  if (declared === undefined || declared >= classWeights.length) {
    return declared ?? classWeights.length;
  }
  throw new KindlingError(
    `The metadata of the column '${label.name}' has ${declared} classes, but one label is ${classWeights.length - 1}.`,
  );
}

/** Probabilities in proportion to `exp(score)`. */
export function softmax(scores: Float64Array): Float64Array {
  const greatest = scores[argmax(scores)]!;
  const odds = scores.map((score) => (score === greatest ? 1 : Math.exp(score - greatest)));
  const total = odds.reduce((sum, value) => sum + value);
  return odds.map((value) => value / total);
}

/** With a NaN among the scores, the first class would win by default. */
export function checkScores(scores: Float64Array): Float64Array {
  if (!scores.includes(NaN)) return scores;
  throw notFinite();
}

export function notFinite(): Error {
  return new PermanentError(
    'Cannot predict for features that hold NaN or Infinity. Drop or fill those rows first.',
  );
}
