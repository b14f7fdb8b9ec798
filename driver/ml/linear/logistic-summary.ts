import { KindlingError } from '../../../common/errors.ts';
import type { DataFrame } from '../../index.ts';
import { col, desc, expr } from '../../sql/api/functions/index.ts';
import { BinaryClassificationEvaluator } from '../evaluation/binary.ts';
import { type Confusion, MulticlassMetrics } from '../evaluation/multiclass-metrics.ts';
import { rowOf } from '../optimization/arrays.ts';
import { Products } from '../training/products.ts';
import type { TrainingSet } from '../training/training-set.ts';
import { type Hyperplanes, tilesWithMargins } from './margins.ts';

/** @internal A model's fit to some rows. */
export interface ClassificationFit {
  predictions: DataFrame;
  confusions: Confusion[];
  /** For two classes: `score`, the probability of class 1, with `label` and `weight`. */
  scores: DataFrame | undefined;
}

/** `choose` takes a score for each class. A single hyperplane gives that of class 1. */
export async function countConfusions(
  { passes, kernel }: TrainingSet,
  planes: Hyperplanes,
  choose: (scores: Float64Array) => number,
): Promise<Confusion[]> {
  const count = planes.intercepts.length;
  const numClasses = Math.max(2, count);
  const add = (totals: Map<number, number>, pair: number, weight: number) =>
    totals.set(pair, (totals.get(pair) ?? 0) + weight);
  const all = await passes.reduce(
    (blocks) => {
      const products = new Products(kernel, count);
      const { cells } = products;
      const scores = new Float64Array(numClasses);
      const totals = new Map<number, number>();
      for (const { numRows, labels, weights } of tilesWithMargins(blocks, products, planes)) {
        for (let row = 0; row < numRows; row++) {
          if (count === 1) scores[0] = -(scores[1] = cells[row]!);
          else scores.set(rowOf(cells, row, count));
          add(totals, labels[row]! * numClasses + choose(scores), weights[row]!);
        }
      }
      return totals;
    },
    (a, b) => [...b].reduce((totals, [pair, weight]) => add(totals, pair, weight), a),
  );
  return Array.from(all, ([pair, weight]) => {
    return { label: Math.floor(pair / numClasses), prediction: pair % numClasses, weight };
  });
}

/** How well a `LogisticRegressionModel` fits some rows. The curves need two classes. */
export class LogisticRegressionSummary {
  /** The rows with their predictions. */
  readonly predictions: DataFrame;
  /** The labels that occur, in increasing order. Each `…ByLabel` has a value for each. */
  readonly labels: readonly number[];
  readonly precisionByLabel: number[];
  readonly recallByLabel: number[];
  readonly truePositiveRateByLabel: number[];
  readonly falsePositiveRateByLabel: number[];
  readonly accuracy: number;
  readonly weightedPrecision: number;
  readonly weightedRecall: number;
  readonly weightedTruePositiveRate: number;
  readonly weightedFalsePositiveRate: number;
  readonly #metrics: MulticlassMetrics;
  readonly #scores: DataFrame | undefined;

  /** @internal */
  constructor({ predictions, confusions, scores }: ClassificationFit) {
    const metrics = (this.#metrics = new MulticlassMetrics(confusions));
    this.#scores = scores;
    this.predictions = predictions;
    this.labels = metrics.labels;
    this.precisionByLabel = this.labels.map((label) => metrics.precision(label));
    this.recallByLabel = this.labels.map((label) => metrics.recall(label));
    this.truePositiveRateByLabel = this.recallByLabel;
    this.falsePositiveRateByLabel = this.labels.map((label) => metrics.falsePositiveRate(label));
    this.accuracy = metrics.accuracy;
    this.weightedPrecision = metrics.weightedPrecision;
    this.weightedRecall = metrics.weightedRecall;
    this.weightedTruePositiveRate = metrics.weightedTruePositiveRate;
    this.weightedFalsePositiveRate = metrics.weightedFalsePositiveRate;
  }

  /** Recall counts `beta` times as much as precision. */
  fMeasureByLabel(beta = 1): number[] {
    return this.labels.map((label) => this.#metrics.fMeasure(label, beta));
  }

  weightedFMeasure(beta = 1): number {
    return this.#metrics.weightedFMeasure(beta);
  }

  /** `FPR` and `TPR` from (0, 0) to (1, 1). */
  get roc(): DataFrame {
    const ends = "(double('inf'), 0d, 0d), (double('-inf'), 1d, 1d)";
    const points = this.#curve().selectExpr('threshold', 'FPR', 'recall AS TPR');
    return inOrder(points.union(points.sparkSession.sql(`VALUES ${ends}`))).drop('threshold');
  }

  /** `recall` and `precision`, from a recall of 0 on. */
  get pr(): DataFrame {
    const points = this.#curve().select('threshold', 'recall', 'precision');
    const start = inOrder(points).limit(1).selectExpr("double('inf')", '0d', 'precision');
    return inOrder(points.union(start)).drop('threshold');
  }

  get precisionByThreshold(): DataFrame {
    return inOrder(this.#curve().select('threshold', 'precision'));
  }

  get recallByThreshold(): DataFrame {
    return inOrder(this.#curve().select('threshold', 'recall'));
  }

  get fMeasureByThreshold(): DataFrame {
    const measure = 'coalesce(try_divide(2 * precision * recall, precision + recall), 0d)';
    return inOrder(this.#curve().selectExpr('threshold', `${measure} AS \`F-Measure\``));
  }

  /** It scores and sorts the rows. */
  async areaUnderROC(): Promise<number> {
    const options = { rawPredictionCol: 'score', weightCol: 'weight', numBins: 0 };
    return new BinaryClassificationEvaluator(options).evaluate(this.#binaryScores());
  }

  #binaryScores(): DataFrame {
    if (this.#scores) return this.#scores;
    throw new KindlingError('Curves need a model of two classes. Use the figures by label.');
  }

  /** The rates with each distinct score as the threshold. */
  #curve(): DataFrame {
    const sinceTop = (name: string) => `sum(${name}) OVER (ORDER BY threshold DESC)`;
    const share = (name: string) =>
      `coalesce(try_divide(${sinceTop(name)}, sum(${name}) OVER ()), 0d)`;
    const [hits, misses] = [sinceTop('positive'), sinceTop('negative')];
    return this.#binaryScores()
      .where('weight > 0')
      .groupBy(col('score').alias('threshold'))
      .agg(
        expr('sum(if(label > 0.5, weight, 0)) AS positive'),
        expr('sum(if(label > 0.5, 0, weight)) AS negative'),
      )
      .selectExpr(
        'threshold',
        `${hits} / (${hits} + ${misses}) AS precision`,
        `${share('positive')} AS recall`,
        `${share('negative')} AS FPR`,
      );
  }
}

function inOrder(points: DataFrame): DataFrame {
  return points.orderBy(desc('threshold'));
}

/** How a `LogisticRegressionModel` was trained, and how well it fits those rows. */
export class LogisticRegressionTrainingSummary extends LogisticRegressionSummary {
  /** The mean loss with its penalty, at the start and after each iteration. */
  readonly objectiveHistory: readonly number[];
  readonly totalIterations: number;

  /** @internal */
  constructor(fit: ClassificationFit, history: number[]) {
    super(fit);
    this.objectiveHistory = history;
    this.totalIterations = history.length - 1;
  }
}
