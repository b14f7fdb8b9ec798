import { expect, test } from 'vitest';
import { checkAnswer } from '../../bench/answers.ts';

test('fractions may differ by the order of addition', () => {
  expect(() => checkAnswer('job', [3, 0.1 + 0.2 + 0.3], [3, 0.3 + 0.2 + 0.1])).not.toThrow();
});

test.each([
  ['a large count that is off by one', [1e14 + 1], [1e14]],
  ['a fraction that is off in its seventh digit', [0.5000001], [0.5]],
  ['a short answer', [1], [1, 2]],
  ['a long answer', [1, 2], [1]],
  ['NaN', [NaN], [1]],
])('%s is refused', (_, actual, expected) => {
  expect(() => checkAnswer('sort on Kindling', actual, expected)).toThrow(
    /sort on Kindling answered/,
  );
});
