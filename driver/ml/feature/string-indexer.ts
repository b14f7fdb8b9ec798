import { z } from 'zod';
import { check, preview } from '../../../common/arguments.ts';
import { PermanentError } from '../../../common/errors.ts';
import { floatText } from '../../../common/sql/casts/number-text.ts';
import type { Column, DataFrame } from '../../index.ts';
import { array, desc, posexplode, when } from '../../sql/api/functions/index.ts';
import { is, type OptionsOf, param, withParams } from '../params/index.ts';
import { registerStage } from '../persistence/index.ts';
import {
  attributeMetadata,
  Estimator,
  type Input,
  type Inputs,
  kinds,
  Model,
  orNull,
  type RowPlan,
} from '../stages/index.ts';
import { ANY_COLUMNS, columnPairs, columnsWith, handleInvalid } from './columns.ts';

const PARAMS = {
  ...ANY_COLUMNS,
  handleInvalid: handleInvalid('a null or an unseen label'),
  stringOrderType: param(
    'The order of the labels. Equally frequent ones go by alphabet.',
    is.oneOf('frequencyDesc', 'frequencyAsc', 'alphabetDesc', 'alphabetAsc'),
    'frequencyDesc',
  ),
};

const LABELS = is.arrayOf(is.string);
const UNKNOWN_LABEL = '__unknown';

/**
 * Numbers the values of a column from 0, by default the most frequent first.
 *
 * @example
 * const indexer = await new StringIndexer({ inputCol: 'city', outputCol: 'cityIndex' }).fit(rows);
 */
export class StringIndexer extends withParams(Estimator<StringIndexerModel>, PARAMS) {
  protected async train(rows: DataFrame, inputs: Inputs): Promise<StringIndexerModel> {
    const texts = columnPairs(this).map(([name]) => textOf(inputs.input(name, kinds.LABEL)));
    const counts = await rows
      .select(posexplode(array(texts)))
      .where('col IS NOT NULL')
      .groupBy('pos', 'col')
      .count()
      .orderBy(ORDERS[this.getStringOrderType()])
      .as<{ pos: number; col: string }>()
      .collect();
    const labels = texts.map((): string[] => []);
    for (const { pos, col } of counts) labels[pos]!.push(col);
    return new StringIndexerModel(labels);
  }
}

const ORDERS = {
  frequencyDesc: [desc('count'), 'col'],
  frequencyAsc: ['count', 'col'],
  alphabetDesc: [desc('col')],
  alphabetAsc: ['col'],
};

/** NaN is no label. */
function textOf({ column, type }: Input<unknown>): Column {
  return kinds.isFloating(type) ? when(column.neq('NaN'), column) : column;
}

/** Gives each label's index, as a double. It leaves out a column whose input is absent. */
export class StringIndexerModel extends withParams(Model, PARAMS) {
  /** The labels of each input column, by index. */
  readonly labelsArray: readonly (readonly string[])[];

  constructor(labelsArray: readonly (readonly string[])[], options?: OptionsOf<typeof PARAMS>) {
    super(options);
    check(is.arrayOf(LABELS).accepts(labelsArray), 'The labels', labelsArray, 'arrays of strings');
    this.labelsArray = labelsArray;
  }

  /** The labels of the first input column. */
  get labels(): readonly string[] {
    return this.labelsArray[0]!;
  }

  protected override define(plan: RowPlan): void {
    const mode = this.getHandleInvalid();
    for (const [input, name, labels] of columnsWith(this, this.labelsArray, 'lists of labels')) {
      // What is to be predicted for has no label column.
      if (!plan.has(input)) continue;
      const indexOf = indexFinder(labels);
      const unknown = mode === 'keep' ? labels.length : null;
      const vals = mode === 'keep' ? [...labels, UNKNOWN_LABEL] : [...labels];
      plan.add({
        name,
        type: 'double',
        metadata: attributeMetadata({ type: 'nominal', name, vals }),
        inputs: [orNull(plan.input(input, kinds.LABEL))],
        skipsNull: mode === 'skip',
        isOptional: mode !== 'keep',
        compute(label) {
          const index = label === null ? undefined : indexOf(label);
          if (index !== undefined || mode !== 'error') return index ?? unknown;
          throw new PermanentError(
            `StringIndexerModel has no label for ${preview(label)} in the column ${input}. Set handleInvalid to 'skip' or 'keep'.`,
          );
        },
      });
    }
  }
}

/** A plain object's number has no column type to say whether its text is `1`, `1.0` or `1.00`. */
function indexFinder(labels: readonly string[]): (label: string | number) => number | undefined {
  const byText = new Map(labels.map((label, index) => [label, index]));
  let byNumber: Map<number, number> | undefined;
  return (label) => {
    const index = byText.get(String(label));
    if (index !== undefined || typeof label === 'string') return index;
    byNumber ??= numberedLabels(labels);
    return byNumber.get(label);
  };
}

function numberedLabels(labels: readonly string[]): Map<number, number> {
  const indices = new Map<number, number>();
  for (const [index, label] of labels.entries()) {
    if (!/^-?\d+\.\d+(E-?\d+)?$/.test(label)) continue;
    // A value that was read from a column of floats has been widened.
    const widened = Math.fround(Number(label));
    if (!indices.has(widened) && floatText(widened) === label) indices.set(widened, index);
    indices.set(Number(label), index);
  }
  return indices;
}

registerStage('StringIndexer', StringIndexer);
registerStage('StringIndexerModel', StringIndexerModel, {
  schema: z.object({ labelsArray: z.array(z.array(z.string()).readonly()).readonly() }),
  save: ({ labelsArray }) => ({ labelsArray }),
  restore: ({ labelsArray }) => new StringIndexerModel(labelsArray),
});
