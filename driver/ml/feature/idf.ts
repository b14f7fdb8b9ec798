import { z } from 'zod';
import { DenseVector } from '../../../common/linalg/index.ts';
import type { DataFrame } from '../../index.ts';
import { is, param, withParams } from '../params/index.ts';
import { registerStage, stored } from '../persistence/index.ts';
import { Estimator, type Inputs, Model, type RowPlan, vectorMetadata } from '../stages/index.ts';
import { addInto } from '../training/passes.ts';
import { ONE_COLUMN } from './columns.ts';
import { scale } from './scale.ts';
import { summarize, type Summarizer } from './summarize.ts';

const PARAMS = {
  ...ONE_COLUMN,
  minDocFreq: param('A term in fewer documents gets the weight 0.', is.integer({ min: 0 }), 0),
};

const DOCUMENT_COUNTS: Summarizer<Float64Array> = {
  start: ({ size }) => new Float64Array(size),
  add: (counts, vector) => vector.foreachActive((j, value) => (counts[j]! += Number(value > 0))),
  merge: (total, other) => addInto(total.state, other.state),
};

/** Weighs term counts by `log((documents + 1) / (documents with the term + 1))`. */
export class IDF extends withParams(Estimator<IDFModel>, PARAMS) {
  protected async train(rows: DataFrame, inputs: Inputs): Promise<IDFModel> {
    const { count, state } = await summarize(
      rows,
      inputs.vector(this.getInputCol()),
      DOCUMENT_COUNTS,
    );
    const least = this.getMinDocFreq();
    const idf = state.map((found) => (found < least ? 0 : Math.log((count + 1) / (found + 1))));
    const docFreq = state.map((found) => (found < least ? 0 : found));
    return new IDFModel(new DenseVector(idf), docFreq, count);
  }
}

export class IDFModel extends withParams(Model, PARAMS) {
  /** Each term's weight. */
  readonly idf: DenseVector;
  /** How many documents each term was in, or 0 if they were too few. */
  readonly docFreq: Float64Array;
  readonly numDocs: number;

  /** @internal */
  constructor(idf: DenseVector, docFreq: Float64Array, numDocs: number) {
    super();
    this.idf = idf;
    this.docFreq = docFreq;
    this.numDocs = numDocs;
  }

  protected override define(plan: RowPlan): void {
    const { size, values: weights } = this.idf;
    plan.add({
      name: this.getOutputCol(),
      type: 'vector',
      metadata: vectorMetadata(size),
      inputs: [plan.vector(this.getInputCol(), size)],
      compute: (vector) => scale(vector, weights),
    });
  }
}

registerStage('IDF', IDF);
registerStage('IDFModel', IDFModel, {
  schema: z.object({ idf: stored.denseVector, docFreq: stored.doubles, numDocs: z.int() }),
  save: ({ idf, docFreq, numDocs }) => ({ idf, docFreq, numDocs }),
  restore: ({ idf, docFreq, numDocs }) => new IDFModel(idf, docFreq, numDocs),
});
