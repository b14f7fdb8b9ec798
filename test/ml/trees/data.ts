/** Seeded tables that Kindling and Spark are both given. */
import type { DataFrame, SparkSession } from 'kindling';
import { Vectors } from 'kindling/ml';
import { Random } from '../../../common/shared/random.ts';

export interface Table {
  /** DDL. A `vector` is given as an array. */
  schema: string;
  rows: Record<string, unknown>[];
  /** That of the column `features`. */
  metadata?: Record<string, unknown>;
}

const rounded = (value: number) => Math.round(value * 1000) / 1000;
const noise = (random: Random) => random.next() + random.next() + random.next() - 1.5;

function times<T>(count: number, seed: number, make: (random: Random, i: number) => T): T[] {
  const random = new Random(seed);
  return Array.from({ length: count }, (_, i) => make(random, i));
}

const CATEGORIES = {
  nominal: [
    { idx: 4, name: 'colour', num_vals: 4 },
    { idx: 5, name: 'region', num_vals: 9 },
  ],
  binary: [{ idx: 6 }],
};

/** Features that are smooth, mostly zero, few-valued, categorical and constant, and three labels. */
function examples(count: number, seed: number): Table {
  const rows = times(count, seed, (random, i) => {
    const [x, y] = [rounded(4 * random.next() - 2), rounded(3 * noise(random))];
    const rare = random.next() < 0.7 ? 0 : rounded(6 * random.next() - 2);
    const [steps, colour, region, flag] = [5, 4, 9, 2].map((bound) => random.below(bound));
    const shade = [1, -1, 1.5, -0.5][colour];
    const signal = x * x + Math.sin(y) + rare / 2 + shade + ((region * 5) % 9) / 3 + flag * x;
    const amount = rounded(signal + steps / 4 + noise(random));
    return {
      features: [x, y, rare, steps, colour, region, flag, 1],
      amount,
      yesNo: Number(amount > 3.4),
      kind: (Number(amount > 3) + Number(shade + noise(random) > 0) + Number(region % 4 === 0)) % 3,
      weight: rounded(0.2 + 2 * random.next()),
      heldOut: i % 4 === 0,
      fold: i % 3,
    };
  });
  return {
    schema:
      'features vector, amount double, yesNo int, kind double, weight double, heldOut boolean, fold int',
    rows,
    metadata: { ml_attr: { attrs: CATEGORIES, num_attrs: 8 } },
  };
}

/** Vectors with a category that training never saw, and with NaN. */
function probes(): Table {
  const table = examples(8, 3);
  const vectors = table.rows.map(({ features }) => features as number[]);
  vectors[0].splice(4, 2, 7, 11);
  vectors[1].splice(4, 2, -1, 2.5);
  vectors[2][0] = NaN;
  return table;
}

/** Ratings of rank 3, with ids that have gaps and both signs. */
function ratings(count: number, seed: number): Table {
  const tastes = times(100, 5, (random) => [random.next(), random.next(), noise(random)]);
  const rows = times(count, seed, (random) => {
    const [user, item] = [random.below(60), random.below(40)];
    const fit = tastes[user].reduce((sum, taste, k) => sum + taste * tastes[60 + item][k], 0);
    const rating = rounded(2 + 3 * fit + noise(random) / 3);
    return { user: user * 7 - 20, item: item * 3, rating, plays: Math.round(rating * 2) - 5 };
  });
  return { schema: 'user int, item bigint, rating double, plays int', rows };
}

function predictions(count: number, seed: number): Table {
  const rows = times(count, seed, (random) => {
    const amount = rounded(10 + 5 * noise(random));
    const [yesNo, kind] = [random.below(2), random.below(4)];
    const score = Math.round((yesNo + 2 * noise(random)) * 1e4) / 1e4;
    const odds = [0, 1, 2, 3].map((it) => random.below(4) + (it === kind ? random.below(9) : 0.5));
    const cluster = random.below(3);
    return {
      amount,
      estimate: rounded(amount + noise(random) + 0.2),
      yesNo,
      score,
      coarseScore: Math.round(score),
      rawPrediction: [-score, score],
      kind,
      // Class 3 is never predicted, and class 4 is never a label.
      guess: kind < 3 && random.next() < 0.6 ? kind : [0, 1, 2, 4][random.below(4)],
      probability: odds.map((it) => it / odds.reduce((a, b) => a + b)),
      features: [0, 1, 2].map((it) => rounded(2 * noise(random) + (it === cluster ? 2 : 0))),
      cluster,
      weight: random.next() < 0.1 ? 0 : rounded(3 * random.next() + 0.1),
      one: 1,
      zero: 0,
    };
  });
  rows[0].cluster = 7;
  rows[0].weight = 1.5;
  const schema = `amount double, estimate float, yesNo int, score double, coarseScore double,
    rawPrediction vector, kind double, guess double, probability vector, features vector,
    cluster int, weight double, one int, zero int`;
  return { schema, rows };
}

export const TABLES = {
  small: () => examples(600, 1),
  probes,
  /** More rows than thresholds are sampled from. */
  large: () => examples(12_000, 4),
  unseen: () => examples(4000, 6),
  ratings: () => ratings(1500, 7),
  unseenRatings: () => ratings(400, 8),
  predictions: () => predictions(3000, 9),
};

export type TableName = keyof typeof TABLES;

export function frameOf(spark: SparkSession, name: TableName, numPartitions = 3): DataFrame {
  const { schema, rows, metadata }: Table = TABLES[name]();
  const records = rows.map((row) =>
    Object.values(row).map((value) => (Array.isArray(value) ? Vectors.dense(value) : value)),
  );
  const frame = spark.createDataFrame(
    spark.sparkContext.parallelize(records, numPartitions),
    schema,
  );
  return metadata ? frame.withMetadata('features', metadata) : frame;
}
