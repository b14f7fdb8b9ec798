import type { Dataset } from '../../index.ts';
import { checkedInputs, noRowsToEvaluate } from '../evaluation/checked-inputs.ts';
import type { PredictionModel } from '../stages/index.ts';
import { addInto } from '../training/passes.ts';
import type { Forest } from './forest.ts';
import { LOSSES, type LossName } from './losses.ts';
import { leafOf } from './tree.ts';

/** The mean loss of a boosted model's first tree, of its first two, and so on, in one job. */
export async function lossAfterEachTree(
  model: PredictionModel & { forest: Forest },
  dataset: Dataset<unknown>,
  loss: LossName,
): Promise<number[]> {
  const { trees, weights, numFeatures } = model.forest;
  const inputs = await checkedInputs(model, dataset, 'evaluateEachIteration');
  const { column, read } = inputs.vector(model.getFeaturesCol(), numFeatures);
  const labelCol = model.getLabelCol();
  const label = loss === 'logistic' ? inputs.binary(labelCol) : inputs.finite(labelCol);
  const { target, error } = LOSSES[loss];
  const totals = await dataset
    .select(column.alias('features'), label.alias('label'), inputs.weight().alias('weight'))
    .as<{ features: unknown; label: number; weight: number }>()
    .rdd.aggregate(
      new Float64Array(trees.length + 1) as Float64Array,
      (sums, row) => {
        const features = read(row.features);
        let margin = 0;
        trees.forEach((tree, i) => {
          margin += weights[i]! * tree.predictions[leafOf(tree, features)]!;
          sums[i]! += row.weight * error(margin, target(row.label));
        });
        sums[trees.length]! += row.weight;
        return sums;
      },
      addInto,
    );
  const weight = totals[trees.length]!;
  if (weight === 0) throw noRowsToEvaluate();
  return trees.map((_, i) => totals[i]! / weight);
}
