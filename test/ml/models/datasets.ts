/** Seeded rows, which both Kindling and the recording Spark are given. */
import type { DataFrame, SparkSession } from 'kindling';
import { Vectors } from 'kindling/ml';
import { Random } from '../../../common/shared/random.ts';

export interface Sample {
  features: number[];
  /** Whether the features are stored as a sparse vector. */
  isSparse: boolean;
  label: number;
  weight: number;
}

type Draw = (random: Random) => Pick<Sample, 'features' | 'label'>;

function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
}

/** Rounding hides the last digits, in which versions of Node may differ. */
function samples(count: number, draw: Draw, sparseShare = 0, seed = 1): () => Sample[] {
  const round = (value: number) => Math.round(value * 1e4) / 1e4 + 0;
  return () => {
    const random = new Random(seed);
    return Array.from({ length: count }, () => {
      const { features, label } = draw(random);
      const isSparse = random.next() < sparseShare;
      const weight = random.below(6) / 2;
      return { features: features.map(round), isSparse, label: round(label), weight };
    });
  };
}

const SPREADS = [1, 10, 0.1, 3, 1, 0.5, 2];
const MEANS = [0, 50, -1, 4, 0, 2, -3];

/** The features in their own units, and the same with mean 0, on which the labels depend. */
type Features = (random: Random) => { features: number[]; signals: number[] };

const correlated: Features = (random) => {
  const common = normal(random);
  const signals = SPREADS.map(() => normal(random) + 0.5 * common);
  return { signals, features: signals.map((signal, j) => signal * SPREADS[j]! + MEANS[j]!) };
};

const mostlyZeros: Features = (random) => {
  const features = Array.from({ length: 24 }, () => (random.next() < 0.2 ? normal(random) + 1 : 0));
  return { features, signals: features };
};

const withConstants: Features = (random) => {
  const { features, signals } = correlated(random);
  return { signals, features: [0.1, ...features, 0] };
};

const withRepeat: Features = (random) => {
  const { features, signals } = correlated(random);
  return { signals, features: [...features, 2 * features[0]!].map(Math.round) };
};

function score(signals: number[], label: number): number {
  return signals.reduce((sum, x, j) => sum + (j % 3 === 2 ? 0 : x * Math.cos(j + 2 * label)), 0);
}

const numbers =
  (drawFeatures: Features, outliers = 0): Draw =>
  (random) => {
    const { features, signals } = drawFeatures(random);
    const noise = normal(random) * (random.next() < outliers ? 30 : 1);
    return { features, label: 7 + 2 * score(signals, 0) + noise };
  };

const classes =
  (drawFeatures: Features, count: number): Draw =>
  (random) => {
    const { features, signals } = drawFeatures(random);
    const scores = Array.from({ length: count }, (_, i) => score(signals, i) + 2 * normal(random));
    return { features, label: scores.indexOf(Math.max(...scores)) };
  };

const always =
  (label: number): Draw =>
  (random) => ({ features: correlated(random).features, label });

const counts =
  (most: number): Draw =>
  (random) => {
    const label = random.below(3);
    const count = (j: number) => Math.min(most, random.poisson(j % 3 === label ? 0.8 : 0.2));
    return { label, features: Array.from({ length: 15 }, (_, j) => count(j)) };
  };

const blobs =
  (size: number, noise: number, keep = 1): Draw =>
  (random) => {
    const label = random.below(6);
    const centre = new Random(7, label);
    const features = Array.from({ length: size }, () => {
      const value = 5 * normal(centre) + noise * normal(random);
      return centre.next() < keep ? value : 0;
    });
    return { label, features };
  };

export const DATASETS = {
  numbers: samples(500, numbers(correlated)),
  sparseNumbers: samples(500, numbers(mostlyZeros), 0.9),
  numbersWithConstants: samples(300, numbers(withConstants), 0.5),
  numbersWithRepeat: samples(300, numbers(withRepeat)),
  outliers: samples(500, numbers(correlated, 0.1)),
  twoClasses: samples(600, classes(correlated, 2)),
  fewOfTwoClasses: samples(24, classes(correlated, 2)),
  sparseTwoClasses: samples(600, classes(mostlyZeros, 2), 1),
  twoClassesWithConstants: samples(300, classes(withConstants, 2), 0.5),
  threeClasses: samples(600, classes(correlated, 3)),
  sparseThreeClasses: samples(900, classes(mostlyZeros, 3), 0.9),
  zeros: samples(50, always(0)),
  ones: samples(50, always(1)),
  twos: samples(50, always(2)),
  counts: samples(300, counts(9)),
  sparseCounts: samples(300, counts(9), 1),
  flags: samples(300, counts(1), 0.5),
  blobs: samples(3000, blobs(5, 1)),
  heldOutBlobs: samples(2000, blobs(5, 1), 0, 2),
  haze: samples(3000, blobs(9, 6)),
  heldOutHaze: samples(2000, blobs(9, 6), 0, 2),
  sparseBlobs: samples(3000, blobs(40, 1, 0.2), 1),
  heldOutSparseBlobs: samples(2000, blobs(40, 1, 0.2), 1, 2),
};

export type DatasetName = keyof typeof DATASETS;

export function vectorOf({ features, isSparse }: Pick<Sample, 'features' | 'isSparse'>) {
  return isSparse ? Vectors.dense(features).toSparse() : Vectors.dense(features);
}

export function frameOf(spark: SparkSession, rows: Sample[], partitions = 3): DataFrame {
  const records = rows.map((row) => ({
    features: vectorOf(row),
    label: row.label,
    weight: row.weight,
  }));
  return spark.sparkContext
    .parallelize(records, partitions)
    .toDF('features vector, label double, weight double');
}
