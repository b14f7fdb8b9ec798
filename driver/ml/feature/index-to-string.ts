import { KindlingError, PermanentError } from '../../../common/errors.ts';
import { is, param, withParams } from '../params/index.ts';
import { registerStage } from '../persistence/index.ts';
import { attributeOf, type RowPlan, Transformer } from '../stages/index.ts';
import { ONE_COLUMN } from './columns.ts';

const PARAMS = {
  ...ONE_COLUMN,
  labels: param(
    "The labels, by index. Without them, those in the column's metadata.",
    is.arrayOf(is.string),
  ),
};

/**
 * Turns indices back into the labels that a `StringIndexer` numbered.
 *
 * @example
 * new IndexToString({ inputCol: 'prediction', outputCol: 'species', labels: indexer.labels });
 */
export class IndexToString extends withParams(Transformer, PARAMS) {
  protected override define(plan: RowPlan): void {
    const input = plan.number(this.getInputCol());
    const given = this.get(this.labels);
    const labels = given?.length ? given : attributeOf(input.metadata)?.vals;
    const { name } = input;
    if (!labels) {
      throw new KindlingError(
        `IndexToString finds no labels in the metadata of the column ${name}. Call setLabels().`,
      );
    }
    plan.add({
      name: this.getOutputCol(),
      type: 'string',
      inputs: [input],
      compute(index) {
        const label = labels[Math.trunc(index)];
        if (label !== undefined) return label;
        throw new PermanentError(
          `IndexToString met the index ${index} in the column ${name}, but has ${labels.length} labels.`,
        );
      },
    });
  }
}

registerStage('IndexToString', IndexToString);
