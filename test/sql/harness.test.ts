import { expect, test } from 'vitest';
import type { Result, TextRow } from './support/answers.ts';
import { parseCases } from './support/case-file.ts';
import { differenceOf } from './support/compare.ts';

const EXACT = { ordered: false, tolerance: 0 };
const result = (...rows: TextRow[]): Result => ({ columns: [['v', 'string', true]], rows });

test('a directive holds for one statement, or with two marks for all that follow', () => {
  const text =
    '--!! ordered\n--! ansi both\nSELECT\n  1;\n-- A comment;\nSELECT 2;\n--!! reset\nSELECT 3;';
  const cases = parseCases(text, 'f').map(({ place, settings, ordered }) => [
    place,
    settings['spark.sql.ansi.enabled'],
    ordered,
  ]);
  expect(cases).toEqual([
    ['f:3', 'false', true],
    ['f:3', 'true', true],
    ['f:6', 'false', true],
    ['f:8', 'false', false],
  ]);
  expect(() => parseCases('--! sorted\nSELECT 1;', 'f')).toThrow('f:1');
});

test('a changed command voids the answers after it', () => {
  const idAfter = (first: string) => parseCases(`${first};\nTABLE t;`, 'f')[1]!.id;
  expect(idAfter('CREATE TEMP VIEW t AS SELECT 1')).not.toBe(
    idAfter('CREATE TEMP VIEW t AS SELECT 2'),
  );
  expect(idAfter('SELECT 1')).toBe(idAfter('SELECT 2'));
});

test('answers differ in a null, a repeated row, an order, a column or an error class', () => {
  const [ab, ba] = [result(['a'], ['b']), result(['b'], ['a'])];
  expect(differenceOf(ab, ba, EXACT)).toBeUndefined();
  expect(differenceOf(ab, ba, { ...EXACT, ordered: true })).toBeDefined();
  expect(differenceOf(ab, result(['a'], ['a']), EXACT)).toBeDefined();
  expect(differenceOf(result([null]), result(['NULL']), EXACT)).toBeDefined();
  expect(differenceOf(ab, { ...ab, columns: [['v', 'string', false]] }, EXACT)).toBeDefined();
  expect(differenceOf({ error: 'A.B' }, { error: 'A.C' }, EXACT)).toBeDefined();
  expect(differenceOf({ error: '_LEGACY_ERROR_TEMP_1' }, { error: null }, EXACT)).toBeDefined();
});

test('a tolerance covers the fractions within a cell, and nothing else', () => {
  const near = { ordered: false, tolerance: 1e-9 };
  const want = result(['[1.0E10, 7]']);
  expect(differenceOf(want, result(['[1.0000000001E10, 7]']), near)).toBeUndefined();
  expect(differenceOf(want, result(['[1.00000001E10, 7]']), near)).toBeDefined();
  expect(differenceOf(want, result(['[1.0E10, 8]']), near)).toBeDefined();
});
