import { KindlingError } from '../../../common/errors.ts';
import { sampleDeviations } from '../training/survey.ts';
import type { TrainingSet } from '../training/training-set.ts';
import { type Descent, descend } from './descend.ts';
import { huberLoss, squaredLoss } from './losses.ts';
import { type Solution, solveNormalEquations } from './normal-equations.ts';
import type { LinearSettings } from './params.ts';

/** The normal equations have a value for each pair of features. */
const MAX_NORMAL_FEATURES = 4096;

export interface RegressionSettings extends LinearSettings {
  solver: 'auto' | 'normal' | 'l-bfgs';
  loss: 'squaredError' | 'huber';
  epsilon: number;
}

/** Refuses what can be refused before any data is read. */
export function checkRegression({ loss, solver, elasticNetParam }: RegressionSettings): void {
  if (loss === 'huber' && (solver === 'normal' || elasticNetParam !== 0)) {
    throw new KindlingError(
      "The loss 'huber' works neither with the solver 'normal' nor with an elasticNetParam above 0.",
    );
  }
}

export async function fitLinear(
  data: TrainingSet,
  settings: RegressionSettings,
): Promise<Solution & { scale?: number }> {
  const { numFeatures, label } = data;
  const { solver, loss, fitIntercept, regParam, epsilon } = settings;
  if (solver === 'normal' && numFeatures > MAX_NORMAL_FEATURES) {
    throw new KindlingError(
      `The solver 'normal' takes at most ${MAX_NORMAL_FEATURES} features, but there are ${numFeatures}. Use 'l-bfgs'.`,
    );
  }
  const mean = label.means[0]!;
  const isNormal =
    solver !== 'l-bfgs' && loss === 'squaredError' && numFeatures <= MAX_NORMAL_FEATURES;
  // As in Spark, only the iterative solver corrects for the sample, which shows in the penalty.
  const deviation = isNormal
    ? Math.sqrt(label.deviations[0]! / data.weight)
    : sampleDeviations(data, label)[0]!;
  if (deviation === 0 && (fitIntercept || mean === 0)) {
    return { coefficients: new Float64Array(numFeatures), intercept: mean, history: [0] };
  }
  if (deviation === 0 && regParam > 0) {
    throw new KindlingError(
      'The penalty is relative to the spread of the labels, but all are the same. Set regParam to 0, or fit an intercept.',
    );
  }

  const unit = deviation || Math.abs(mean);
  if (isNormal) return solveNormalEquations(data, settings, unit);
  const baseline = Float64Array.of(mean / unit);
  if (loss === 'squaredError') {
    const scaled = { ...settings, regParam: regParam / unit };
    return inUnits(
      await descend(data, scaled, { baseline, lossAt: () => squaredLoss(unit) }),
      unit,
    );
  }
  const descent = await descend(
    data,
    { ...settings, regParam: regParam * unit },
    { baseline, lossAt: (logScale) => huberLoss(unit, epsilon, logScale) },
  );
  const history = descent.history.map((value) => value * unit);
  return { ...inUnits(descent, unit), history, scale: Math.exp(descent.extra) * unit };
}

function inUnits({ coefficients, intercepts, history }: Descent, unit: number): Solution {
  return {
    coefficients: coefficients.map((value) => value * unit),
    intercept: intercepts[0]! * unit,
    history,
  };
}
