/** Stages as a user would write them. */
import type { DataFrame } from 'kindling';
import { avg } from 'kindling/functions';
import {
  ClassificationModel,
  Estimator,
  type Inputs,
  is,
  Model,
  param,
  registerStage,
  type RowPlan,
  type Vector,
  withParams,
} from 'kindling/ml';
import { z } from 'zod';

const PARAMS = {
  inputCol: param('The input column.', is.string),
  outputCol: param('The output column.', is.string, 'centered'),
  factor: param('What to multiply by.', is.number({ above: 0 }), 1),
};

export class Centerer extends withParams(Estimator<CentererModel>, PARAMS) {
  protected async train(rows: DataFrame, inputs: Inputs): Promise<CentererModel> {
    const { column } = inputs.number(this.getInputCol());
    const [row] = await rows.select(avg(column).alias('mean')).collect();
    return new CentererModel(row!.mean as number);
  }
}

export class CentererModel extends withParams(Model, PARAMS) {
  readonly mean: number;

  constructor(mean: number) {
    super();
    this.mean = mean;
  }

  protected override define(plan: RowPlan): void {
    const [{ mean }, factor] = [this, this.getFactor()];
    plan.add({
      name: this.getOutputCol(),
      type: 'double',
      inputs: [plan.number(this.getInputCol())],
      compute: (value) => (value - mean) * factor,
    });
  }
}

registerStage('test.Centerer', Centerer);
registerStage('test.CentererModel', CentererModel, {
  schema: z.object({ mean: z.number() }),
  save: ({ mean }) => ({ mean }),
  restore: ({ mean }) => new CentererModel(mean),
});

/** Each class's score is the feature at its position. */
export class Loudest extends ClassificationModel {
  readonly numFeatures = 2;
  readonly numClasses = 2;

  protected rawPredictor() {
    return (features: Vector) => features.toArray().slice();
  }

  protected rawToProbability() {
    return (raw: Float64Array) => raw.map((score) => score / (raw[0]! + raw[1]!));
  }
}
