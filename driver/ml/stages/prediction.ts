/** What all models that predict a label from a vector share. */
import { check } from '../../../common/arguments.ts';
import { KindlingError } from '../../../common/errors.ts';
import { argmax, DenseVector, Vector } from '../../../common/linalg/index.ts';
import { type Params, shared, withParams } from '../params/index.ts';
import { attributeMetadata, vectorMetadata } from './attributes.ts';
import type { RowPlan } from './row-plan.ts';
import { Model } from './stage.ts';

export const PREDICTOR_PARAMS = {
  featuresCol: shared.featuresCol,
  labelCol: shared.labelCol,
  predictionCol: shared.predictionCol,
};

export const CLASSIFIER_PARAMS = {
  ...PREDICTOR_PARAMS,
  rawPredictionCol: shared.rawPredictionCol,
  probabilityCol: shared.probabilityCol,
  thresholds: shared.thresholds,
};

/** For the argument of `predict`. */
export function checkVector(features: Vector, size: number): Vector {
  const isValid = features instanceof Vector && features.size === size;
  check(isValid, 'The features', features, `a Vector of size ${size}`);
  return features;
}

export function checkThresholds(stage: Params, numClasses: number): void {
  const { length = numClasses } = stage.get<number[]>('thresholds') ?? {};
  if (length === numClasses) return;
  throw new KindlingError(
    `${stage.constructor.name} has ${numClasses} classes, but ${length} thresholds. Give one for each class.`,
  );
}

/** A model that adds a column of predictions. */
export abstract class PredictionModel extends withParams(Model, PREDICTOR_PARAMS) {
  /** The size of the vectors that it takes. */
  abstract readonly numFeatures: number;

  /** The prediction for one vector, in this process. */
  predict(features: Vector): number {
    return this.predictor()(this.checkFeatures(features));
  }

  /** The function is sent to executors, so it cannot use `this`. Its argument's size is checked. */
  protected abstract predictor(): (features: Vector) => number;

  protected override define(plan: RowPlan): void {
    plan.add({
      name: this.getPredictionCol(),
      type: 'double',
      metadata: attributeMetadata({ type: 'numeric' }),
      inputs: [plan.vector(this.getFeaturesCol(), this.numFeatures)],
      compute: this.predictor(),
    });
  }

  protected checkFeatures(features: Vector): Vector {
    return checkVector(features, this.numFeatures);
  }
}

/** A model that adds each class's score and probability, and the class that it predicts. */
export abstract class ClassificationModel extends withParams(PredictionModel, CLASSIFIER_PARAMS) {
  abstract readonly numClasses: number;

  /** Each class's score. */
  predictRaw(features: Vector): DenseVector {
    return new DenseVector(this.rawPredictor()(this.checkFeatures(features)));
  }

  predictProbability(features: Vector): DenseVector {
    return new DenseVector(this.rawToProbability()(this.predictRaw(features).values));
  }

  /** Like `predictor`. The function gives a new array each time. */
  protected abstract rawPredictor(): (features: Vector) => Float64Array;

  /** The function leaves its argument as it is. */
  protected abstract rawToProbability(): (raw: Float64Array) => Float64Array;

  /** Chooses the class, by `thresholds` if they are set. */
  protected rawToPrediction(): (raw: Float64Array) => number {
    if (!this.isSet('thresholds')) return argmax;
    const thresholds = this.getThresholds();
    checkThresholds(this, this.numClasses);
    const toProbability = this.rawToProbability();
    // A class that cannot be, over a threshold of 0, is NaN and must not win.
    return (raw) => argmax(toProbability(raw).map((p, i) => p / thresholds[i]! || 0));
  }

  protected predictor(): (features: Vector) => number {
    const [score, choose] = [this.rawPredictor(), this.rawToPrediction()];
    return (features) => choose(score(features));
  }

  protected override define(plan: RowPlan): void {
    const features = plan.vector(this.getFeaturesCol(), this.numFeatures);
    const score = this.rawPredictor();
    const toProbability = this.rawToProbability();
    const choose = this.rawToPrediction();
    const perClass = { type: 'vector', metadata: vectorMetadata(this.numClasses) };
    const rawCol = this.getRawPredictionCol();
    plan.add({
      ...perClass,
      name: rawCol,
      inputs: [features],
      compute: (vector) => new DenseVector(score(vector)),
    });

    // The scores are the costly part, so they are read from their column where there is one.
    const source = rawCol === '' ? features : plan.vector(rawCol);
    const rawOf = rawCol === '' ? score : (raw: Vector) => raw.values;
    plan.add({
      ...perClass,
      name: this.getProbabilityCol(),
      inputs: [source],
      compute: (vector) => new DenseVector(toProbability(rawOf(vector))),
    });
    plan.add({
      name: this.getPredictionCol(),
      type: 'double',
      metadata: attributeMetadata({ type: 'nominal', num_vals: this.numClasses }),
      inputs: [source],
      compute: (vector) => choose(rawOf(vector)),
    });
  }
}
