import { z } from 'zod';
import { check } from '../../../common/arguments.ts';
import type { DataFrame } from '../../index.ts';
import { copyStages, type ExtraParams, is, param, withParams } from '../params/index.ts';
import { registerStage } from '../persistence/index.ts';
import type { RowPlan } from './row-plan.ts';
import { Estimator, Model, PipelineStage, Transformer } from './stage.ts';

const TRANSFORMERS = is.arrayOf(is.instanceOf(Transformer, 'a Transformer'));

const PARAMS = {
  stages: param(
    'The stages, in order.',
    is.arrayOf(is.instanceOf(PipelineStage, 'an Estimator or a Transformer')),
  ),
};

/**
 * Stages in a row. Each estimator is fitted to what the stages before it make of the input.
 *
 * @example
 * const model = await new Pipeline({ stages: [tokenizer, hashing, regression] }).fit(training);
 */
export class Pipeline extends withParams(Estimator<PipelineModel>, PARAMS) {
  protected async train(input: DataFrame): Promise<PipelineModel> {
    const fitted: Transformer[] = [];
    let rows = input;
    for (const stage of this.getStages()) {
      const transformer =
        stage instanceof Estimator ? await stage.fit(rows) : (stage as Transformer);
      fitted.push(transformer);
      rows = transformer.transform(rows);
    }
    return new PipelineModel(fitted);
  }
}

/** A fitted `Pipeline`, in which each estimator has become its model. */
export class PipelineModel extends Model {
  readonly stages: readonly Transformer[];

  constructor(stages: readonly Transformer[]) {
    super();
    check(TRANSFORMERS.accepts(stages), "A PipelineModel's stages", stages, TRANSFORMERS.expected);
    this.stages = [...stages];
  }

  /** Its stages are copied too, and a `ParamMap` reaches them. */
  override copy(extra?: ExtraParams): this {
    return Object.assign(super.copy(extra), { stages: copyStages(this.stages, extra) });
  }

  /** @internal */
  override state(): unknown[] {
    return this.stages.flatMap((stage) => stage.state());
  }

  protected override define(plan: RowPlan): void {
    for (const stage of this.stages) stage.defineWithin(plan);
  }

  protected override transformRows(input: DataFrame): DataFrame {
    return this.stages.reduce((rows, stage) => stage.transform(rows), input);
  }
}

registerStage('Pipeline', Pipeline);
registerStage('PipelineModel', PipelineModel, {
  schema: z.object({ stages: z.custom<readonly Transformer[]>(TRANSFORMERS.accepts) }),
  save: ({ stages }) => ({ stages }),
  restore: ({ stages }) => new PipelineModel(stages),
});
