import { PermanentError } from '../../../common/errors.ts';
import { IntegerType } from '../../sql/api/types/index.ts';
import { type Input, orNull, type RowPlan } from '../stages/index.ts';

export function isId(value: unknown): value is number {
  return typeof value === 'number' && value === (value | 0);
}

export function notAnId(column: string, value: unknown): Error {
  return new PermanentError(
    `The ids in the column '${column}' must be whole numbers that fit an int, but one is ${String(value)}. Drop nulls, and turn other ids into such numbers with StringIndexer.`,
  );
}

/** As in Spark, a column of ids becomes one of ints. */
export function idsIn(plan: RowPlan, name: string): Input<number> {
  const given = orNull(plan.number(name));
  const { read: readNumber, type, path, metadata } = given;
  const read = (value: unknown) => {
    const id = readNumber(value);
    if (isId(id)) return id;
    throw notAnId(name, id);
  };
  const ids = { ...given, read };
  if (type && type !== IntegerType && path.length === 1) {
    plan.add({
      name: path[0]!,
      type: 'int',
      metadata,
      replaces: true,
      inputs: [ids],
      compute: (id) => id,
    });
  }
  return ids;
}
