import type { Column, DataFrame } from '../../index.ts';
import { floor, rand } from '../../sql/api/functions/index.ts';
import { checkedInputs } from '../evaluation/checked-inputs.ts';
import { is, param, shared, withParams } from '../params/index.ts';
import { registerStage } from '../persistence/index.ts';
import { Estimator, type Model } from '../stages/index.ts';
import { meansOf, type Outcome, search, SEARCH_PARAMS } from './search.ts';
import { registerTunedModel, TunedModel } from './tuned-model.ts';

const PARAMS = {
  ...SEARCH_PARAMS,
  numFolds: param('Into how many parts the rows are dealt.', is.integer({ min: 2 }), 3),
  foldCol: param("A column with each row's fold, from 0. With '' folds are random.", is.string, ''),
  seed: shared.seed(-1191137437),
};

/**
 * Chooses parameters by k-fold cross-validation: each fold rates what was fitted to the others.
 *
 * @example
 * const tuned = await new CrossValidator({
 *   estimator: pipeline,
 *   estimatorParamMaps: new ParamGridBuilder().addGrid(forest.maxDepth, [5, 10]).build(),
 *   evaluator: new BinaryClassificationEvaluator(),
 * }).fit(rows);
 */
export class CrossValidator extends withParams(Estimator<CrossValidatorModel>, PARAMS) {
  protected async train(rows: DataFrame): Promise<CrossValidatorModel> {
    const count = this.getNumFolds();
    const fix = 'Lower numFolds, or give each fold some rows.';
    const column = (await this.foldOf(rows, count)).cast('int');
    return new CrossValidatorModel(await search(this, rows, { column, count, fix }));
  }

  private async foldOf(rows: DataFrame, count: number): Promise<Column> {
    if (this.getFoldCol() === '') return floor(rand(this.getSeed()).multiply(count));
    const inputs = await checkedInputs(this, rows, 'fit');
    return inputs.requiring(
      inputs.number(this.getFoldCol()),
      `whole numbers from 0 to ${count - 1}`,
      (fold) => fold.between(0, count - 1).and(fold.eq(floor(fold))),
      'Correct those rows, or change numFolds.',
    );
  }
}

export class CrossValidatorModel extends withParams(TunedModel, PARAMS) {
  /** @internal */
  readonly outcome: Outcome;

  /** @internal */
  constructor(outcome: Outcome) {
    super();
    this.outcome = outcome;
  }

  /** Each candidate's mean metric over the folds. */
  get avgMetrics(): number[] {
    return meansOf(this.outcome.metrics);
  }

  /** The standard deviation of each candidate's metrics, as of a population. */
  get stdMetrics(): number[] {
    const means = this.avgMetrics;
    const squares = this.outcome.metrics.map((fold) => fold.map((it, i) => (it - means[i]!) ** 2));
    return meansOf(squares).map(Math.sqrt);
  }

  /** By fold, and then by candidate. It needs `collectSubModels`. */
  get subModels(): readonly (readonly Model[])[] {
    return this.subModelsByFold();
  }
}

registerStage('CrossValidator', CrossValidator);
registerTunedModel('CrossValidatorModel', CrossValidatorModel);
