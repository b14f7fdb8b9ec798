import { withParams } from '../params/index.ts';
import { registerStage } from '../persistence/index.ts';
import { type RowPlan, Transformer } from '../stages/index.ts';
import { ONE_COLUMN } from './columns.ts';

/** Puts text in lower case, and splits it at each ASCII space, tab or line break. */
export class Tokenizer extends withParams(Transformer, ONE_COLUMN) {
  protected override define(plan: RowPlan): void {
    plan.add({
      name: this.getOutputCol(),
      type: 'array<string>',
      inputs: [plan.string(this.getInputCol())],
      compute: wordsOf,
    });
  }
}

/** As in Java, only the empty words at the end are dropped, and empty text is one word. */
function wordsOf(text: string): string[] {
  const words = text.toLowerCase().split(/[\t-\r ]/);
  while (text !== '' && words.at(-1) === '') words.pop();
  return words;
}

registerStage('Tokenizer', Tokenizer);
