import { z } from 'zod';
import { KindlingError, PermanentError } from '../../../common/errors.ts';
import { MAX_VECTOR_SIZE, SparseVector } from '../../../common/linalg/vectors.ts';
import type { DataFrame } from '../../index.ts';
import { array, count_if, floor, max, struct, when } from '../../sql/api/functions/index.ts';
import { is, param, withParams } from '../params/index.ts';
import { registerStage } from '../persistence/index.ts';
import {
  attributeOf,
  categoryCountOf,
  Estimator,
  type Input,
  type Inputs,
  Model,
  namedSlots,
  orNull,
  type RowPlan,
  vectorMetadata,
} from '../stages/index.ts';
import { ANY_COLUMNS, columnPairs, columnsWith } from './columns.ts';

const PARAMS = {
  ...ANY_COLUMNS,
  dropLast: param('Whether the last category is all zeros, with no position.', is.boolean, true),
  handleInvalid: param(
    'Whether an unseen index is an error or one more category.',
    is.oneOf('error', 'keep'),
    'error',
  ),
};

const INVALID_NAME = 'invalidValues';

/**
 * Turns a category's index into a vector with a single 1. After a `StringIndexer`, fitting takes no job.
 *
 * @example
 * new OneHotEncoder({ inputCols: ['cityIndex', 'planIndex'], outputCols: ['city1', 'plan1'] });
 */
export class OneHotEncoder extends withParams(Estimator<OneHotEncoderModel>, PARAMS) {
  protected async train(rows: DataFrame, inputs: Inputs): Promise<OneHotEncoderModel> {
    const columns = columnPairs(this).map(([name]) => inputs.number(name));
    const declared = columns.map(({ metadata }) => categoryCountOf(attributeOf(metadata)));
    const counted = await countCategories(
      rows,
      columns.filter((_, i) => declared[i] === undefined),
    );
    return new OneHotEncoderModel(declared.map((size) => size ?? counted.shift()!));
  }
}

async function countCategories(rows: DataFrame, columns: Input<number>[]): Promise<number[]> {
  if (columns.length === 0) return [];
  const surveys = columns.map(({ column }) => {
    const isIndex = column.between(0, MAX_VECTOR_SIZE - 2).and(column.eq(floor(column)));
    return struct(
      max(column).alias('largest'),
      max(when(isIndex.not(), column)).alias('invalid'),
      count_if(column.isNull()).alias('nulls'),
    );
  });
  const [row] = await rows.select(array(surveys).alias('all')).collect();
  return (row!.all as Record<string, number | null>[]).map(({ largest, invalid, nulls }, i) => {
    const need = `OneHotEncoder needs whole numbers from 0 in the column ${columns[i]!.name}`;
    if (nulls || invalid !== null) {
      throw new KindlingError(
        `${need}, but one is ${invalid}. A StringIndexer makes such numbers.`,
      );
    }
    if (largest === null) throw new KindlingError(`${need}, but there are no rows.`);
    return largest! + 1;
  });
}

/** Gives sparse vectors. A null stays null. */
export class OneHotEncoderModel extends withParams(Model, PARAMS) {
  /** How many categories each input column had, whatever `dropLast` and `handleInvalid` are. */
  readonly categorySizes: readonly number[];

  /** @internal */
  constructor(categorySizes: readonly number[]) {
    super();
    this.categorySizes = categorySizes;
  }

  protected override define(plan: RowPlan): void {
    const keeps = this.getHandleInvalid() === 'keep';
    for (const [inputCol, name, count] of columnsWith(this, this.categorySizes, 'category sizes')) {
      const input = plan.number(inputCol);
      const names = categoryNames(input, count);
      const size = Math.max(count + Number(keeps) - Number(this.getDropLast()), 0);
      const nameAt = (index: number) =>
        index < count ? (names?.[index] ?? String(index)) : INVALID_NAME;
      plan.add({
        name,
        type: 'vector',
        metadata: vectorMetadata(
          size,
          namedSlots(size, (index) => ({ type: 'binary', name: nameAt(index) })),
        ),
        inputs: [orNull(input)],
        compute(value) {
          if (value === null) return null;
          const isValid = value >= 0 && value < count;
          if (!isValid && !keeps) {
            throw new PermanentError(
              `OneHotEncoderModel has ${count} categories for the column ${inputCol}, but met the index ${value}. Set handleInvalid to 'keep'.`,
            );
          }
          const index = isValid ? Math.trunc(value) : count;
          return index < size
            ? new SparseVector(size, [index], [1])
            : new SparseVector(size, [], []);
        },
      });
    }
  }
}

function categoryNames({ name, metadata }: Input<number>, count: number): string[] | undefined {
  const attribute = attributeOf(metadata);
  const declared = categoryCountOf(attribute) ?? count;
  if (declared === count) return attribute?.vals;
  throw new KindlingError(
    `OneHotEncoderModel has ${count} categories for the column ${name}, but its metadata has ${declared}. Index it as it was indexed for fit().`,
  );
}

registerStage('OneHotEncoder', OneHotEncoder);
registerStage('OneHotEncoderModel', OneHotEncoderModel, {
  schema: z.object({ categorySizes: z.array(z.int().nonnegative()).readonly() }),
  save: ({ categorySizes }) => ({ categorySizes }),
  restore: ({ categorySizes }) => new OneHotEncoderModel(categorySizes),
});
