import { expect, test } from 'vitest';
import { markdownTable, median } from '../../bench/report.ts';

test('the median is by value, for odd and even counts', () => {
  expect([median([4]), median([10, 9, 100]), median([10, 2, 9, 100])]).toEqual([4, 10, 9.5]);
});

test('a table is aligned', () => {
  const table = markdownTable([
    { Engine: 'Kindling', Job: '1' },
    { Engine: 'Java', Job: '22' },
  ]);
  expect(table.split('\n')).toEqual([
    '| Engine   | Job |',
    '| -------- | --- |',
    '| Kindling | 1   |',
    '| Java     | 22  |',
  ]);
});
