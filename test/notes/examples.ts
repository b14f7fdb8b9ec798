import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { SparkConf, SparkContext } from 'kindling';
import { afterAll, expect, test } from 'vitest';

const { answers } = JSON.parse(
  readFileSync(new URL('spark-answers.json', import.meta.url), 'utf8'),
);

export const fixtures = fileURLToPath(new URL('fixtures', import.meta.url));

/** A context for one test file, with the data that most examples start from. */
export function startContext() {
  const sc = new SparkContext(new SparkConf().setAppName('examples').setMaster('local[2]'));
  afterAll(() => sc.stop());
  const sentence = 'Small sticks start a fire and a log keeps it Smouldering';
  return {
    sc,
    words: () => sc.parallelize(sentence.split(' '), 2),
    numbers: (last: number, slices: number) =>
      sc.parallelize(
        Array.from({ length: last }, (_, index) => index + 1),
        slices,
      ),
  };
}

/** Declares tests that must give what Spark gave for the same title in test/spark/notes. */
export function examplesOf(topic: string) {
  const titles: string[] = [];
  test('each of the recorded answers has an example', () => {
    expect(titles.toSorted()).toEqual(Object.keys(answers[topic]).sort());
  });
  return (title: string, run: () => unknown) => {
    titles.push(title);
    test(title, async () => expect(await run()).toStrictEqual(answers[topic][title]));
  };
}

/** Scala's order for the values in these examples, written apart from the engine's own. */
function compare(a, b): number {
  if (Array.isArray(a)) return a.reduce((order, item, i) => order || compare(item, b[i]), 0);
  if (a === null || b === null) return Number(a !== null) - Number(b !== null);
  return Number(a > b) - Number(a < b);
}

/** For results whose order Spark leaves open. */
export function sorted<T>(records: Iterable<T>): T[] {
  return [...records].sort(compare);
}

/** Whether an action fails with a message that matches. Any other failure is thrown on. */
export async function fails(action: () => unknown, message: RegExp): Promise<boolean> {
  try {
    await action();
    return false;
  } catch (error) {
    if (message.test(error.message)) return true;
    throw error;
  }
}
