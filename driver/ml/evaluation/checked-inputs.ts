/** Columns that fail their query at a value that no metric can be computed from. */
import { KindlingError } from '../../../common/errors.ts';
import type { Column, ColumnVector, DataFrame, Dataset, RDD } from '../../index.ts';
import {
  abs,
  coalesce,
  concat,
  lit,
  raise_error,
  rint,
  when,
} from '../../sql/api/functions/index.ts';
import type { StructType } from '../../sql/api/types/index.ts';
import type { Params } from '../params/index.ts';
import { Inputs, rowsOf } from '../stages/index.ts';

const DROP = 'Drop or fill those rows first.';

export class CheckedInputs extends Inputs {
  private readonly weightCol: string | undefined;

  constructor(owner: Params, schema: StructType) {
    super(owner.constructor.name, schema);
    this.weightCol = owner.hasParam('weightCol') ? owner.get('weightCol') : undefined;
  }

  finite(name: string, fix = DROP): Column {
    return this.requiring(this.number(name), 'finite numbers', isFinite, fix);
  }

  whole(name: string): Column {
    const isWhole = (value: Column) => isFinite(value).and(value.eq(rint(value)));
    return this.requiring(this.number(name), 'whole numbers', isWhole, DROP);
  }

  binary(name: string): Column {
    const fix = 'Map the labels to those two, or drop the other rows.';
    return this.requiring(this.number(name), '0 or 1', (value) => value.isin(0, 1), fix);
  }

  /** That of the owner's `weightCol`, or 1. */
  weight(): Column {
    if (!this.weightCol) return lit(1).cast('double');
    const isWeight = (value: Column) => isFinite(value).and(value.geq(0));
    return this.requiring(
      this.number(this.weightCol),
      'finite weights of 0 or more',
      isWeight,
      DROP,
    );
  }

  /** A null never passes the test. */
  requiring(
    { name, column }: { name: string; column: Column },
    expected: string,
    test: (value: Column) => Column,
    fix = DROP,
  ): Column {
    const need = `${this.stage} needs ${expected} in the column ${name}, but found `;
    const message = concat(
      lit(need),
      coalesce(column.cast('string'), lit('null')),
      lit(`. ${fix}`),
    );
    return when(test(column), column).otherwise(raise_error(message));
  }
}

/** In SQL, NaN is above infinity. */
function isFinite(value: Column): Column {
  return abs(value).lt(Infinity);
}

export async function checkedInputs(owner: Params, dataset: Dataset<unknown>, method: string) {
  return new CheckedInputs(owner, await rowsOf(dataset, method).schema());
}

export function noRowsToEvaluate(): Error {
  return new KindlingError(
    'Cannot evaluate a dataset that has no rows, or whose weights are all zero.',
  );
}

/** The batches of a DataFrame whose columns are all doubles without nulls. */
export function doublesOf<Columns extends Float64Array[]>(rows: DataFrame): RDD<Columns> {
  return rows.toColumnarBatches().map(({ columns }) => {
    return columns.map((it) => (it as ColumnVector & { kind: 'double' }).values) as Columns;
  });
}
