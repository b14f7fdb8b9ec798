import type { DataFrame } from '../../index.ts';
import { withParams } from '../params/index.ts';
import { registerStage } from '../persistence/index.ts';
import { Estimator, type Inputs } from '../stages/index.ts';
import { ALSModel } from './als-model.ts';
import { alternate } from './alternate.ts';
import { ESTIMATOR_PARAMS, storageLevelNamed } from './params.ts';
import { readRatings } from './rating-blocks.ts';

/**
 * Collaborative filtering by alternating least squares. It learns a vector for each user and each
 * item, such that their dot product predicts the rating.
 *
 * @example
 * const model = await new ALS({ userCol: 'userId', itemCol: 'movieId', rank: 20 }).fit(ratings);
 * await model.recommendForAllUsers(10).show();
 */
export class ALS extends withParams(Estimator<ALSModel>, ESTIMATOR_PARAMS) {
  protected async train(rows: DataFrame, inputs: Inputs): Promise<ALSModel> {
    const ratings = readRatings(
      rows,
      inputs.number(this.getUserCol()),
      inputs.number(this.getItemCol()),
      inputs.number(this.getRatingCol()),
    );
    const factors = await alternate(ratings, {
      rank: this.getRank(),
      maxIter: this.getMaxIter(),
      regParam: this.getRegParam(),
      implicitPrefs: this.getImplicitPrefs(),
      alpha: this.getAlpha(),
      nonnegative: this.getNonnegative(),
      numUserBlocks: this.getNumUserBlocks(),
      numItemBlocks: this.getNumItemBlocks(),
      level: storageLevelNamed(this.getIntermediateStorageLevel())!,
      seed: this.getSeed(),
    });
    return new ALSModel(factors);
  }
}

registerStage('ALS', ALS);
