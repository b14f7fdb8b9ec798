import { expect, test } from 'vitest';
import { differenceOf } from '../../bench/tpch/answers.ts';

test('rows must come in the same order, unless the query leaves ties open', () => {
  const rows = [
    ['1', '5.00'],
    ['2', '5.00'],
  ];
  expect(differenceOf('1', rows.toReversed(), rows)).toMatch('row 1');
  expect(differenceOf('11', rows.toReversed(), rows)).toBeUndefined();
  expect(differenceOf('11', rows.slice(1), rows)).toBe('1 rows, not 2');
});

test('only a rounded comparison lets a double stand for a decimal', () => {
  expect(differenceOf('1', [['0.3333333333']], [['0.333333']])).toBeDefined();
  expect(differenceOf('1', [['0.3333333333']], [['0.333333']], 'rounded')).toBeUndefined();
  expect(differenceOf('1', [['0.33334']], [['0.333333']], 'rounded')).toBeDefined();
  expect(differenceOf('1', [[null]], [['0']], 'rounded')).toBeDefined();
});
