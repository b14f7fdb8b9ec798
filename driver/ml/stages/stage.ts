import { check } from '../../../common/arguments.ts';
import { type Interception, WHEN_CAPTURED } from '../../../common/closure/contract.ts';
import { KindlingError } from '../../../common/errors.ts';
import { type DataFrame, Dataset, type Row } from '../../index.ts';
import type { ExtraParams } from '../params/index.ts';
import { Persistent } from '../persistence/index.ts';
import { Inputs } from './inputs.ts';
import { RowPlan } from './row-plan.ts';

/** A step of a `Pipeline`: an `Estimator` or a `Transformer`. */
export abstract class PipelineStage extends Persistent {
  /** @internal */
  [WHEN_CAPTURED](): Interception {
    const fix = 'Apply it with transform(), or copy what the function needs into plain variables.';
    return { kind: 'refuse', what: `a ${this.constructor.name}`, fix };
  }
}

const scorers = new WeakMap<Transformer, { state: unknown[]; score(record: object): Row | null }>();

/** Adds columns to a DataFrame, or properties to one object. */
export abstract class Transformer extends PipelineStage {
  /** It runs no job. Errors about columns come when the result is first used. */
  transform(dataset: Dataset<unknown>, params?: ExtraParams): DataFrame {
    return this.copy(params).transformRows(rowsOf(dataset, 'transform'));
  }

  /**
   * Does to one object what `transform` does to a row, in this process and with no session. It
   * gives a new object, or null where `handleInvalid: 'skip'` would drop the row.
   *
   * @example
   * const model = await PipelineModel.load('models/churn');
   * model.transformOne({ plan: 'basic', calls: 12 })?.prediction;
   */
  transformOne<T extends object>(record: T): (T & Row) | null {
    const isObject = typeof record === 'object' && record !== null && !(Symbol.iterator in record);
    check(isObject, 'The argument of transformOne()', record, 'an object with the input columns');
    const state = this.state();
    let scorer = scorers.get(this);
    if (!scorer?.state.every((part, i) => part === state[i])) {
      const plan = new RowPlan(this.constructor.name, undefined);
      this.define(plan);
      scorers.set(this, (scorer = { state, score: plan.compile() }));
    }
    return scorer.score(record) as (T & Row) | null;
  }

  /** Says what it does to a row, for both `transform` and `transformOne`. */
  protected define(_plan: RowPlan): void {
    throw new KindlingError(
      `${this.constructor.name} works only on DataFrames. Use transform() instead of transformOne().`,
    );
  }

  /** A transformer that is no function of one row overrides this instead of `define`. */
  protected transformRows(rows: DataFrame): DataFrame {
    return rows.transformBySchema((schema) => {
      const plan = new RowPlan(this.constructor.name, schema);
      this.define(plan);
      return plan.applyTo(rows);
    });
  }

  /** @internal `define`, as one stage among several. */
  defineWithin(plan: RowPlan): void {
    plan.stage = this.constructor.name;
    this.define(plan);
  }

  /** @internal Objects of which one is replaced whenever a parameter changes. */
  state(): unknown[] {
    return [this.explicitParams];
  }
}

/** A transformer that an estimator has fitted. */
export abstract class Model extends Transformer {
  /** The estimator, as it was when it fitted this. A loaded model has none. */
  readonly parent: Estimator | undefined;
}

/** Learns a model from a DataFrame. */
export abstract class Estimator<M extends Model = Model> extends PipelineStage {
  /** The model has the estimator's parameters, with `params` over them. */
  async fit(dataset: Dataset<unknown>, params?: ExtraParams): Promise<M> {
    const rows = rowsOf(dataset, 'fit');
    const parent = this.copy(params);
    const model = await parent.train(rows, new Inputs(this.constructor.name, await rows.schema()));
    for (const [name, value] of Object.entries(parent.explicitParams)) {
      if (model.hasParam(name) && !model.isSet(name)) model.set(name, value);
    }
    return Object.assign(model, { uid: this.uid, parent });
  }

  /** `inputs` finds the columns of `rows`, and checks their types. */
  protected abstract train(rows: DataFrame, inputs: Inputs): Promise<M>;
}

export function rowsOf(dataset: Dataset<unknown>, method: string): DataFrame {
  check(dataset instanceof Dataset, `The argument of ${method}()`, dataset, 'a DataFrame');
  return dataset.toDF();
}
