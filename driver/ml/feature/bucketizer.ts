import { KindlingError, PermanentError } from '../../../common/errors.ts';
import { doubleText } from '../../../common/sql/casts/number-text.ts';
import { is, param, withParams } from '../params/index.ts';
import { registerStage } from '../persistence/index.ts';
import { attributeMetadata, orNull, type RowPlan, Transformer } from '../stages/index.ts';
import { ANY_COLUMNS, columnsWith, handleInvalid } from './columns.ts';

const SPLITS = is.where(
  is.arrayOf(is.number()),
  'three or more increasing numbers',
  (splits) => splits.length >= 3 && splits.every((it, i) => i === 0 || it > splits[i - 1]!),
);

const PARAMS = {
  ...ANY_COLUMNS,
  splits: param(
    'The bounds of the buckets. Each has its lower one, and the last has both.',
    SPLITS,
  ),
  splitsArray: param('The splits for each of inputCols.', is.arrayOf(SPLITS)),
  handleInvalid: handleInvalid('NaN'),
};

/**
 * Gives the index of the range that a number lies in. A null stays null, unless it is skipped.
 *
 * @example
 * new Bucketizer({ inputCol: 'age', outputCol: 'group', splits: [-Infinity, 18, 65, Infinity] });
 */
export class Bucketizer extends withParams(Transformer, PARAMS) {
  protected override define(plan: RowPlan): void {
    const mode = this.getHandleInvalid();
    if (this.isSet('splits') && this.isSet('splitsArray')) {
      throw new KindlingError('Bucketizer takes splits or splitsArray, but not both.');
    }
    const all = this.isSet('inputCols') ? this.getSplitsArray() : [this.getSplits()];
    for (const [input, name, splits] of columnsWith(this, all, 'lists of splits')) {
      const vals = splits
        .slice(1)
        .map((upper, i) => `${doubleText(splits[i]!)}, ${doubleText(upper)}`);
      plan.add({
        name,
        type: 'double',
        metadata: attributeMetadata({ type: 'nominal', ord: true, vals }),
        inputs: [orNull(plan.number(input))],
        skipsNull: mode === 'skip',
        compute(value) {
          if (value === null) return null;
          if (!Number.isNaN(value)) return bucketOf(value, splits, input);
          if (mode !== 'error') return mode === 'keep' ? splits.length - 1 : null;
          throw new PermanentError(
            `Bucketizer met NaN in the column ${input}. Set handleInvalid to 'skip' or 'keep'.`,
          );
        },
      });
    }
  }
}

function bucketOf(value: number, splits: readonly number[], column: string): number {
  let [low, high] = [0, splits.length - 1];
  if (value < splits[low]! || value > splits[high]!) {
    throw new PermanentError(
      `Bucketizer met ${value} in the column ${column}, outside its splits from ${splits[low]} to ${splits[high]}. Let them run from -Infinity to Infinity.`,
    );
  }
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    // As in Spark, -0 lies below a split at 0.
    const isBelowZero = Object.is(value, -0) && Object.is(splits[middle], 0);
    if (value < splits[middle]! || isBelowZero) high = middle;
    else low = middle;
  }
  return low;
}

registerStage('Bucketizer', Bucketizer);
