/** The parameters that name a feature stage's columns. */
import { KindlingError } from '../../../common/errors.ts';
import { is, param, type Params, shared } from '../params/index.ts';

export const ONE_COLUMN = { inputCol: shared.inputCol, outputCol: shared.outputCol };

/** For a stage that takes `inputCol` and `outputCol`, or `inputCols` and `outputCols`. */
export const ANY_COLUMNS = {
  ...ONE_COLUMN,
  inputCols: shared.inputCols,
  outputCols: shared.outputCols,
};

export const handleInvalid = (what: string) =>
  param(
    `Whether ${what} is an error, drops its row or is kept.`,
    is.oneOf('error', 'skip', 'keep'),
    'error',
  );

export function columnPairs(stage: Params): [input: string, output: string][] {
  const refuse = (problem: string) => new KindlingError(`${stage.constructor.name} ${problem}.`);
  const isSingle = stage.isSet('inputCol') || stage.isSet('outputCol');
  const isMultiple = stage.isSet('inputCols') || stage.isSet('outputCols');
  if (isSingle && isMultiple) {
    throw refuse('takes inputCol with outputCol, or inputCols with outputCols, but not a mix');
  }
  if (!isMultiple) return [[stage.getOrDefault('inputCol'), stage.getOrDefault('outputCol')]];
  const inputs = stage.getOrDefault<string[]>('inputCols');
  const outputs = stage.getOrDefault<string[]>('outputCols');
  checkOneEach(stage, inputs, outputs, 'outputCols');
  if (inputs.length === 0) throw refuse('needs at least one name in inputCols');
  if (new Set(outputs).size < outputs.length) throw refuse('has a name twice in outputCols');
  return inputs.map((input, i) => [input, outputs[i]!]);
}

/** Each pair of columns with its item, of which there must be one each. `what` names the items. */
export function columnsWith<T>(stage: Params, items: readonly T[], what: string) {
  const pairs = columnPairs(stage);
  checkOneEach(stage, pairs, items, what);
  return pairs.map(([input, output], i): [input: string, output: string, item: T] => [
    input,
    output,
    items[i]!,
  ]);
}

function checkOneEach(
  stage: Params,
  inputs: unknown[],
  items: readonly unknown[],
  what: string,
): void {
  if (inputs.length === items.length) return;
  throw new KindlingError(
    `${stage.constructor.name} has ${inputs.length} inputCols, but ${items.length} ${what}. It needs one for each.`,
  );
}
