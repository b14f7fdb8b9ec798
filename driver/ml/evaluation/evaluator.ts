import type { DataFrame, Dataset } from '../../index.ts';
import type { ExtraParams } from '../params/index.ts';
import { Persistent } from '../persistence/index.ts';
import { rowsOf } from '../stages/stage.ts';

/**
 * Rates a model's predictions with one number.
 *
 * @example
 * class WorstError extends Evaluator {
 *   override isLargerBetter = () => false;
 *   protected async measure(rows: DataFrame) {
 *     const { worst } = await rows.selectExpr('max(abs(label - prediction)) AS worst').first();
 *     return worst as number;
 *   }
 * }
 */
export abstract class Evaluator extends Persistent {
  /** `dataset` is what a model's `transform` gave. */
  async evaluate(dataset: Dataset<unknown>, params?: ExtraParams): Promise<number> {
    return this.copy(params).measure(rowsOf(dataset, 'evaluate'));
  }

  /** Tells tuning which way to go. */
  isLargerBetter(): boolean {
    return true;
  }

  protected abstract measure(rows: DataFrame): Promise<number>;
}
