import { z } from 'zod';
import { DenseVector, SparseVector, type Vector } from '../../../common/linalg/index.ts';
import type { DataFrame } from '../../index.ts';
import { dot } from '../optimization/arrays.ts';
import { is, param, shared, withParams } from '../params/index.ts';
import { registerStage, stored } from '../persistence/index.ts';
import {
  attributeMetadata,
  checkVector,
  columnAt,
  Estimator,
  type Inputs,
  Model,
  type RowPlan,
} from '../stages/index.ts';
import { notFinite } from '../training/classes.ts';
import { checkModelSize } from '../training/products.ts';
import { requireSummary, withOutputs } from '../training/summaries.ts';
import { maxBlockSizeInMB, withTrainingSet } from '../training/training-set.ts';
import { measureClusters, refine } from './lloyd.ts';
import { denseDistance, sparseDistance } from './nearest.ts';
import { seedCentres } from './seeding.ts';
import { normalize, onUnitSphere } from './sphere.ts';

const PARAMS = {
  featuresCol: shared.featuresCol,
  predictionCol: shared.predictionCol,
  weightCol: shared.weightCol,
  k: param('How many clusters.', is.integer({ min: 2 }), 2),
  initMode: param(
    'How the first centres are chosen: spread over the data, or as random rows.',
    is.oneOf('k-means||', 'random'),
    'k-means||',
  ),
  initSteps: param("The passes in which 'k-means||' draws rows.", is.integer({ min: 1 }), 2),
  distanceMeasure: param('The distance.', is.oneOf('euclidean', 'cosine'), 'euclidean'),
  maxIter: shared.maxIter(20),
  tol: shared.tol(1e-4),
  seed: shared.seed(-1689246527),
  solver: shared.unsupported('training always works on blocks of rows'),
  maxBlockSizeInMB,
};

/** How a `KMeansModel` was trained, and how it divides those rows. */
export interface KMeansSummary {
  readonly k: number;
  readonly numIter: number;
  /** The rows of each cluster. */
  readonly clusterSizes: readonly number[];
  /** The weighted sum of squared Euclidean, or of cosine, distances to the nearest centre. */
  readonly trainingCost: number;
  /** The rows with their clusters. */
  readonly predictions: DataFrame;
  /** Only that column. */
  readonly cluster: DataFrame;
}

/**
 * Divides rows into `k` clusters, each of those nearest to its centre.
 *
 * @example
 * const model = await new KMeans().setK(20).setSeed(1).fit(customers);
 * console.log(model.clusterCenters(), model.summary.trainingCost);
 */
export class KMeans extends withParams(Estimator<KMeansModel>, PARAMS) {
  protected train(rows: DataFrame, inputs: Inputs): Promise<KMeansModel> {
    const settings = {
      k: this.getK(),
      initMode: this.getInitMode(),
      initSteps: this.getInitSteps(),
      seed: this.getSeed(),
      maxIter: this.getMaxIter(),
      tol: this.getTol(),
      isSpherical: this.getDistanceMeasure() === 'cosine',
    };
    const { k, isSpherical } = settings;
    const prepare = isSpherical ? onUnitSphere : undefined;
    return withTrainingSet({ stage: this, rows, inputs, labels: 'none', prepare }, async (data) => {
      checkModelSize(data.numFeatures, k);
      const { centres, numIter } = await refine(data, await seedCentres(data, settings), settings);
      const { sizes, cost } = await measureClusters(data, centres);
      const model = new KMeansModel(centres).setParams(this.explicitParams);
      const labeller = withOutputs(model, 'predictionCol');
      const predictions = labeller.transform(rows);
      model.trainingSummary = {
        k,
        numIter,
        clusterSizes: Array.from({ length: k }, (_, i) => sizes[i] ?? 0),
        trainingCost: isSpherical ? cost / 2 : cost,
        predictions,
        cluster: predictions.select(columnAt(labeller.getPredictionCol())),
      };
      return model;
    });
  }
}

/** Gives each row the position of its nearest centre. */
export class KMeansModel extends withParams(Model, PARAMS) {
  readonly numFeatures: number;
  /** @internal */
  trainingSummary: KMeansSummary | undefined;
  private readonly centres: Float64Array[];
  private readonly squaredNorms: number[];

  /** @internal */
  constructor(centres: Float64Array[]) {
    super();
    this.centres = centres;
    this.squaredNorms = centres.map((centre) => dot(centre, centre));
    this.numFeatures = centres[0]!.length;
  }

  /** There are fewer than `k` if fewer rows differed. */
  clusterCenters(): DenseVector[] {
    return this.centres.map((centre) => new DenseVector(centre.slice()));
  }

  /** A loaded model has none. */
  get hasSummary(): boolean {
    return this.trainingSummary !== undefined;
  }

  get summary(): KMeansSummary {
    return requireSummary(this, this.trainingSummary);
  }

  /** The cluster of one vector, in this process. */
  predict(features: Vector): number {
    return this.predictor()(checkVector(features, this.numFeatures));
  }

  protected override define(plan: RowPlan): void {
    plan.add({
      name: this.getPredictionCol(),
      type: 'int',
      metadata: attributeMetadata({ type: 'nominal', num_vals: this.centres.length }),
      inputs: [plan.vector(this.getFeaturesCol(), this.numFeatures)],
      compute: this.predictor(),
    });
  }

  private predictor(): (features: Vector) => number {
    const { centres, squaredNorms } = this;
    const isSpherical = this.getDistanceMeasure() === 'cosine';
    return (features) => {
      const values = isSpherical ? normalize(features.values.slice()) : features.values;
      const indices = features instanceof SparseVector ? features.indices : undefined;
      let [best, least] = [-1, Infinity];
      centres.forEach((centre, i) => {
        const distance = indices
          ? sparseDistance(indices, values, 0, values.length, centre, squaredNorms[i]!)
          : denseDistance(values, 0, centre);
        if (distance < least) [best, least] = [i, distance];
      });
      if (best >= 0) return best;
      throw notFinite();
    };
  }
}

registerStage('KMeans', KMeans);
registerStage('KMeansModel', KMeansModel, {
  schema: z
    .object({ centers: z.array(stored.doubles).min(1) })
    .refine(
      ({ centers }) => centers.every(({ length }) => length === centers[0]!.length),
      'Expected centers of one size',
    ),
  save: (model) => ({ centers: model.clusterCenters().map(({ values }) => values) }),
  restore: ({ centers }) => new KMeansModel(centers),
});
