/** What a transformer does to a row, said once, and then run on a DataFrame or on one object. */
import { KindlingError } from '../../../common/errors.ts';
import type { Column, DataFrame, Row } from '../../index.ts';
import { udf } from '../../sql/api/functions/index.ts';
import { type DataTypeLike, type Metadata, StructField } from '../../sql/api/types/index.ts';
import { columnAt, fieldNamed, type Input, Inputs } from './inputs.ts';

export interface Output<Values extends unknown[]> {
  /** An empty name leaves the column out. */
  name: string;
  type: DataTypeLike;
  metadata?: Metadata | undefined;
  inputs: readonly [...{ [Position in keyof Values]: Input<Values[Position]> }];
  /** It is sent to executors, so it cannot use `this`. */
  compute(...values: Values): unknown;
  /** The same in SQL, which a DataFrame then uses. It may leave some rows to `computed`. */
  sql?: ((computed: Column) => Column) | undefined;
  /** Drops the rows for which the result is null. */
  skipsNull?: boolean;
  /** Lets it take the place of a column of the same name. */
  replaces?: boolean;
  /** Leaves it out for an object that has none of the inputs, not even as null. */
  isOptional?: boolean;
}

interface Step {
  stage: string;
  output: Output<unknown[]>;
}

/** The columns that a transformer adds, each a function of columns before it. */
export class RowPlan extends Inputs {
  private readonly steps: Step[] = [];

  add<Values extends unknown[]>(output: Output<Values>): void {
    const { name, type, metadata, replaces } = output;
    if (name === '') return;
    const existing = fieldNamed(this.fields, name);
    if (existing && !replaces) {
      throw new KindlingError(
        `${this.stage} cannot add the column ${name}, which already exists. Drop it, or name the output otherwise.`,
      );
    }
    this.fields = this.fields.filter((field) => field !== existing);
    this.fields.push(new StructField(name, type, true, metadata));
    this.steps.push({ stage: this.stage, output: output as unknown as Output<unknown[]> });
  }

  /** @internal */
  applyTo(input: DataFrame): DataFrame {
    let rows = input;
    for (const { stage, output } of this.steps) {
      const { name, type, inputs, metadata = {}, sql = (it: Column) => it } = output;
      const computed = udf(checked(output), type, { name: stage })(
        ...inputs.map((it) => it.column),
      );
      rows = rows.withColumn(name, sql(computed).alias(name, metadata));
      if (output.skipsNull) rows = rows.where(columnAt(name).isNotNull());
    }
    return rows;
  }

  /** @internal */
  compile(): (record: object) => Row | null {
    const steps = this.steps.map(({ output }) => ({ ...output, run: checked(output) }));
    return (record) => {
      const row: Row = { ...record };
      for (const { name, inputs, run, skipsNull, isOptional } of steps) {
        const values = inputs.map((input) => valueOf(input, row, record));
        if (isOptional && values.every((it) => it === undefined)) continue;
        const value = run(...values) ?? null;
        if (value === null && skipsNull) return null;
        row[name] = value;
      }
      return row;
    };
  }
}

function checked({ inputs, compute }: Output<unknown[]>): (...values: unknown[]) => unknown {
  const readers = inputs.map((input) => input.read);
  const [read] = readers;
  if (readers.length === 1) return (value) => compute(read!(value));
  return (...values) => compute(...values.map((value, i) => readers[i]!(value)));
}

/** `row` has the record's own properties and the outputs so far, but not its class's getters. */
function valueOf({ name, path }: Input<unknown>, row: Row, record: object): unknown {
  if (Object.hasOwn(row, name)) return row[name];
  const value = path.reduce(propertyOf, row);
  return value === undefined ? path.reduce(propertyOf, record) : value;
}

function propertyOf(holder: unknown, name: string): unknown {
  if (holder === null) return null;
  if (typeof holder !== 'object') return undefined;
  if (name in holder && !(name in Object.prototype)) return (holder as Row)[name];
  return Object.entries(holder).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
}
