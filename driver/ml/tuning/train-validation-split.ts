import type { DataFrame } from '../../index.ts';
import { rand, when } from '../../sql/api/functions/index.ts';
import { is, param, shared, withParams } from '../params/index.ts';
import { registerStage } from '../persistence/index.ts';
import { Estimator, type Model } from '../stages/index.ts';
import { meansOf, type Outcome, search, SEARCH_PARAMS } from './search.ts';
import { registerTunedModel, TunedModel } from './tuned-model.ts';

const PARAMS = {
  ...SEARCH_PARAMS,
  trainRatio: param('The share of rows to train on.', is.number({ above: 0, below: 1 }), 0.75),
  seed: shared.seed(-1772833110),
};

/** Like `CrossValidator`, but it rates each candidate once, on one random part of the rows. */
export class TrainValidationSplit extends withParams(Estimator<TrainValidationSplitModel>, PARAMS) {
  protected async train(rows: DataFrame): Promise<TrainValidationSplitModel> {
    const column = when(rand(this.getSeed()).geq(this.getTrainRatio()), 0).otherwise(-1);
    const fix = 'Give more rows, or a trainRatio nearer to 0.5.';
    return new TrainValidationSplitModel(await search(this, rows, { column, count: 1, fix }));
  }
}

export class TrainValidationSplitModel extends withParams(TunedModel, PARAMS) {
  /** @internal */
  readonly outcome: Outcome;

  /** @internal */
  constructor(outcome: Outcome) {
    super();
    this.outcome = outcome;
  }

  /** One for each candidate. */
  get validationMetrics(): number[] {
    return meansOf(this.outcome.metrics);
  }

  /** One for each candidate. It needs `collectSubModels`. */
  get subModels(): readonly Model[] {
    return this.subModelsByFold()[0]!;
  }
}

registerStage('TrainValidationSplit', TrainValidationSplit);
registerTunedModel('TrainValidationSplitModel', TrainValidationSplitModel);
