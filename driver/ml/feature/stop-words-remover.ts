import { check } from '../../../common/arguments.ts';
import { is, param, withParams } from '../params/index.ts';
import { registerStage } from '../persistence/index.ts';
import { type RowPlan, Transformer } from '../stages/index.ts';
import { ANY_COLUMNS, columnPairs } from './columns.ts';
import { ENGLISH_STOP_WORDS } from './english-stop-words.ts';

const tagOf = (locale: string) => locale.replaceAll('_', '-');

function isLocale(locale: string): boolean {
  try {
    return Intl.Collator.supportedLocalesOf(tagOf(locale)).length > 0;
  } catch {
    return false;
  }
}

const PARAMS = {
  ...ANY_COLUMNS,
  stopWords: param('The words to remove.', is.arrayOf(is.string), ENGLISH_STOP_WORDS),
  caseSensitive: param('Whether case matters.', is.boolean, false),
  locale: param(
    'Whose rules of case apply.',
    is.where(is.string, "a locale, such as 'tr' or 'en_US'", isLocale),
    'en',
  ),
};

/** Removes common words from arrays of words. A null among them stays. */
export class StopWordsRemover extends withParams(Transformer, PARAMS) {
  static loadDefaultStopWords(language: 'english'): string[] {
    const expected = "'english', the only list that is built in (setStopWords() takes your own)";
    check(language === 'english', 'The language', language, expected);
    return [...ENGLISH_STOP_WORDS];
  }

  protected override define(plan: RowPlan): void {
    const fold = this.getCaseSensitive() ? (word: string) => word : lowerCaseIn(this.getLocale());
    const stopWords = new Set(this.getStopWords().map(fold));
    for (const [input, name] of columnPairs(this)) {
      plan.add({
        name,
        type: 'array<string>',
        inputs: [plan.strings(input)],
        compute: (words) => words.filter((word) => word === null || !stopWords.has(fold(word))),
      });
    }
  }
}

/** Only three languages have rules of their own, and asking for a locale's is slow. */
function lowerCaseIn(locale: string): (word: string) => string {
  const tag = tagOf(locale);
  return /^(az|lt|tr)\b/i.test(tag)
    ? (word) => word.toLocaleLowerCase(tag)
    : (word) => word.toLowerCase();
}

registerStage('StopWordsRemover', StopWordsRemover);
