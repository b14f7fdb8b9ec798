/** The areas under the ROC and precision-recall curves, whose points stay on the executors. */
import type { RDD } from '../../index.ts';
import { withPasses } from '../training/passes.ts';
import { noRowsToEvaluate } from './checked-inputs.ts';

export interface BinaryClassificationMetrics {
  areaUnderROC: number;
  areaUnderPR: number;
}

/** The weight of the rows that have each distinct score, from the highest score down. */
export type ScoreWeights = [positives: Float64Array, negatives: Float64Array];

/** All from the highest score down to some score. */
interface Point {
  scores: number;
  positive: number;
  negative: number;
}

/** Consecutive points, and the areas between the first and the last. */
interface Stretch {
  first: Point;
  last: Point;
  roc: number;
  pr: number;
}

const ORIGIN: Point = { scores: 0, positive: 0, negative: 0 };

/** With `numBins`, only about that many evenly spaced scores are points of the curves. */
export function areasUnderCurves(
  sorted: RDD<ScoreWeights>,
  numBins: number,
): Promise<BinaryClassificationMetrics> {
  return withPasses(sorted, async (passes) => {
    const sizes = await passes.collect((batches) => [walk(batches, ORIGIN, () => {})]);
    const starts = [ORIGIN];
    for (const size of sizes) starts.push(sum(starts.at(-1)!, size));
    const end = starts.at(-1)!;
    if (end.positive + end.negative === 0) throw noRowsToEvaluate();

    const stride = numBins === 0 ? 1 : Math.max(1, Math.floor(end.scores / numBins));
    const stretches = await passes.collect((batches, partition) => {
      let stretch: Stretch | undefined;
      walk(batches, starts[partition]!, (point) => {
        if (point.scores % stride !== 0 && point.scores !== end.scores) return;
        const next = { first: point, last: point, roc: 0, pr: 0 };
        stretch = stretch ? joined(stretch, next, end) : next;
      });
      return stretch ? [stretch] : [];
    });

    // Both curves start at a recall of 0, one with the first precision. ROC ends in (1, 1).
    const { first, last, roc, pr } = stretches.reduce((a, b) => joined(a, b, end));
    const [recall, fallout] = [recallAt(first, end), falloutAt(first, end)];
    const closing = ((1 - falloutAt(last, end)) * (1 + recallAt(last, end))) / 2;
    return {
      areaUnderROC: (fallout * recall) / 2 + roc + closing,
      areaUnderPR: recall * precisionAt(first) + pr,
    };
  });
}

/** Visits the point after each score, and gives the last. */
function walk(batches: Iterable<ScoreWeights>, start: Point, visit: (point: Point) => void): Point {
  let point = start;
  for (const [positives, negatives] of batches) {
    for (let i = 0; i < positives.length; i++) {
      point = sum(point, { scores: 1, positive: positives[i]!, negative: negatives[i]! });
      visit(point);
    }
  }
  return point;
}

function sum(a: Point, b: Point): Point {
  return {
    scores: a.scores + b.scores,
    positive: a.positive + b.positive,
    negative: a.negative + b.negative,
  };
}

function joined(a: Stretch, b: Stretch, end: Point): Stretch {
  const [from, to] = [a.last, b.first];
  const [low, high] = [recallAt(from, end), recallAt(to, end)];
  return {
    first: a.first,
    last: b.last,
    roc: a.roc + b.roc + ((falloutAt(to, end) - falloutAt(from, end)) * (low + high)) / 2,
    pr: a.pr + b.pr + ((high - low) * (precisionAt(from) + precisionAt(to))) / 2,
  };
}

function recallAt({ positive }: Point, end: Point): number {
  return end.positive === 0 ? 0 : positive / end.positive;
}

function falloutAt({ negative }: Point, end: Point): number {
  return end.negative === 0 ? 0 : negative / end.negative;
}

function precisionAt({ positive, negative }: Point): number {
  return positive + negative === 0 ? 1 : positive / (positive + negative);
}
