import { z } from 'zod';
import { KindlingError } from '../../../common/errors.ts';
import type { DataFrame } from '../../index.ts';
import { copyStages, type ExtraParams } from '../params/index.ts';
import { registerStage, stored } from '../persistence/index.ts';
import { Model, type RowPlan } from '../stages/index.ts';
import type { Outcome } from './search.ts';

/** The result of tuning. It transforms as its best model does. */
export abstract class TunedModel extends Model {
  /** @internal */
  abstract readonly outcome: Outcome;

  /** The best candidate, fitted to all rows. */
  get bestModel(): Model {
    return this.outcome.bestModel;
  }

  get hasSubModels(): boolean {
    return this.outcome.subModels !== null;
  }

  /** The best model is copied too, and a `ParamMap` reaches it. */
  override copy(extra?: ExtraParams): this {
    const outcome = { ...this.outcome, bestModel: copyStages(this.bestModel, extra) };
    return Object.assign(super.copy(extra), { outcome });
  }

  /** @internal */
  override state(): unknown[] {
    return this.bestModel.state();
  }

  protected override define(plan: RowPlan): void {
    this.bestModel.defineWithin(plan);
  }

  protected override transformRows(rows: DataFrame): DataFrame {
    return this.bestModel.transform(rows);
  }

  protected subModelsByFold(): Model[][] {
    if (this.outcome.subModels) return this.outcome.subModels;
    throw new KindlingError('The candidates were not kept. Set collectSubModels before fit().');
  }
}

const MODEL = z.custom<Model>((value) => value instanceof Model, 'Expected a model');

const OUTCOME = z.object({
  bestModel: MODEL,
  metrics: z.array(z.array(stored.double)).min(1),
  subModels: z.array(z.array(MODEL)).nullable(),
});

export function registerTunedModel(name: string, type: new (outcome: Outcome) => TunedModel) {
  registerStage(name, type, {
    schema: OUTCOME,
    save: ({ outcome }) => outcome,
    restore: (outcome) => new type(outcome),
  });
}
