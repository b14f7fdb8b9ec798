/**
 * The statistics of a set of rows are a few numbers that add up. For classification they are the
 * weight of each class. For regression they are the weight, and the weighted sums of the labels
 * and of their squares. The last is always the number of rows.
 */
export type Statistics = Float64Array;

export type ImpurityName = 'gini' | 'entropy' | 'variance';

export interface Criterion {
  impurity: ImpurityName;
  /** The length of the statistics. */
  width: number;
}

export function criterionOf(impurity: ImpurityName, numClasses: number): Criterion {
  return { impurity, width: impurity === 'variance' ? 4 : numClasses + 1 };
}

export function rowsOf(statistics: Statistics): number {
  return statistics[statistics.length - 1]!;
}

export function weightOf(impurity: ImpurityName, statistics: Statistics): number {
  if (impurity === 'variance') return statistics[0]!;
  let weight = 0;
  for (let i = 0; i < statistics.length - 1; i++) weight += statistics[i]!;
  return weight;
}

export function impurityOf(impurity: ImpurityName, statistics: Statistics): number {
  const weight = weightOf(impurity, statistics);
  if (weight === 0) return 0;
  if (impurity === 'variance') {
    return (statistics[2]! - (statistics[1]! * statistics[1]!) / weight) / weight;
  }
  let result = impurity === 'gini' ? 1 : 0;
  for (let i = 0; i < statistics.length - 1; i++) {
    const share = statistics[i]! / weight;
    if (share > 0) result -= share * (impurity === 'gini' ? share : Math.log(share) / Math.LN2);
  }
  return result;
}

/** The mean label, or the heaviest class. */
export function predictionOf(impurity: ImpurityName, statistics: Statistics): number {
  if (impurity === 'variance') return statistics[0] === 0 ? 0 : statistics[1]! / statistics[0]!;
  let heaviest = 0;
  for (let i = 1; i < statistics.length - 1; i++) {
    if (statistics[i]! > statistics[heaviest]!) heaviest = i;
  }
  return heaviest;
}
