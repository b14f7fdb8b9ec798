import { PermanentError } from '../../../common/errors.ts';
import type { DataFrame, Dataset } from '../../index.ts';
import { sum, udf } from '../../sql/api/functions/index.ts';
import { is, param, shared, withParams } from '../params/index.ts';
import { registerStage } from '../persistence/index.ts';
import { checkedInputs, noRowsToEvaluate } from './checked-inputs.ts';
import { Evaluator } from './evaluator.ts';
import { type Confusion, MulticlassMetrics } from './multiclass-metrics.ts';

type Reading = (metrics: MulticlassMetrics, label: number, beta: number) => number;

const METRICS = {
  f1: (metrics) => metrics.weightedFMeasure(),
  accuracy: (metrics) => metrics.accuracy,
  weightedPrecision: (metrics) => metrics.weightedPrecision,
  weightedRecall: (metrics) => metrics.weightedRecall,
  weightedTruePositiveRate: (metrics) => metrics.weightedTruePositiveRate,
  weightedFalsePositiveRate: (metrics) => metrics.weightedFalsePositiveRate,
  weightedFMeasure: (metrics, _, beta) => metrics.weightedFMeasure(beta),
  truePositiveRateByLabel: (metrics, label) => metrics.truePositiveRate(label),
  falsePositiveRateByLabel: (metrics, label) => metrics.falsePositiveRate(label),
  precisionByLabel: (metrics, label) => metrics.precision(label),
  recallByLabel: (metrics, label) => metrics.recall(label),
  fMeasureByLabel: (metrics, label, beta) => metrics.fMeasure(label, beta),
  hammingLoss: (metrics) => metrics.hammingLoss,
} satisfies Record<string, Reading>;

const NAMES = Object.keys(METRICS) as (keyof typeof METRICS)[];
const LOSSES = ['weightedFalsePositiveRate', 'falsePositiveRateByLabel', 'hammingLoss', 'logLoss'];

const PARAMS = {
  labelCol: shared.labelCol,
  predictionCol: shared.predictionCol,
  probabilityCol: shared.probabilityCol,
  weightCol: shared.weightCol,
  metricName: param('The metric.', is.oneOf(...NAMES, 'logLoss'), 'f1'),
  metricLabel: param('The class of a metric that is by label.', is.number({ min: 0 }), 0),
  beta: param(
    'How much more recall counts than precision in an F-measure.',
    is.number({ above: 0 }),
    1,
  ),
  eps: param(
    'For logLoss, how far probabilities are kept from 0 and 1.',
    is.number({ above: 0, below: 0.5 }),
    1e-15,
  ),
};

/**
 * Compares predicted classes with their labels.
 *
 * @example
 * const evaluator = new MulticlassClassificationEvaluator({ metricName: 'accuracy' });
 * const accuracy = await evaluator.evaluate(model.transform(test));
 */
export class MulticlassClassificationEvaluator extends withParams(Evaluator, PARAMS) {
  override isLargerBetter(): boolean {
    return !LOSSES.includes(this.getMetricName());
  }

  /** The confusion matrix and all metrics but `logLoss`, from one query. */
  async getMetrics(dataset: Dataset<unknown>): Promise<MulticlassMetrics> {
    const inputs = await checkedInputs(this, dataset, 'getMetrics');
    const confusions = await dataset
      .select(
        inputs.whole(this.getLabelCol()).alias('label'),
        inputs.whole(this.getPredictionCol()).alias('prediction'),
        inputs.weight().alias('weight'),
      )
      .groupBy('label', 'prediction')
      .agg(sum('weight').alias('weight'))
      .as<Confusion>()
      .collect();
    if (!confusions.some(({ weight }) => weight > 0)) throw noRowsToEvaluate();
    // Groups come in any order, and rounding must not tell equal models apart.
    confusions.sort((a, b) => a.label - b.label || a.prediction - b.prediction);
    return new MulticlassMetrics(confusions);
  }

  protected async measure(rows: DataFrame): Promise<number> {
    const name = this.getMetricName();
    if (name === 'logLoss') return this.logLoss(rows);
    const reading: Reading = METRICS[name];
    return reading(await this.getMetrics(rows), this.getMetricLabel(), this.getBeta());
  }

  private async logLoss(rows: DataFrame): Promise<number> {
    const inputs = await checkedInputs(this, rows, 'evaluate');
    const { name, column, read } = inputs.vector(this.getProbabilityCol());
    const eps = this.getEps();
    const lossOf = (value: unknown, label: number) => {
      const probabilities = read(value);
      const chance = label >= 0 && label < probabilities.size ? probabilities.get(label) : NaN;
      if (chance >= 0 && chance <= 1) return -Math.log(Math.min(Math.max(chance, eps), 1 - eps));
      throw new PermanentError(
        `logLoss needs the probability of each row's label in the column ${name}, but found ${probabilities} for the label ${label}.`,
      );
    };
    const loss = udf(lossOf, 'double')(column, inputs.whole(this.getLabelCol()));
    const { total, weight } = await rows
      .select(
        sum(loss.multiply(inputs.weight())).alias('total'),
        sum(inputs.weight()).alias('weight'),
      )
      .as<{ total: number; weight: number | null }>()
      .first();
    if (!weight) throw noRowsToEvaluate();
    return total / weight;
  }
}

registerStage('MulticlassClassificationEvaluator', MulticlassClassificationEvaluator);
