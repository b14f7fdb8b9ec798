import { expect, test } from 'vitest';
import { hashKey, partitionHash } from '../../../common/keys/hash.ts';
import { KeyTable } from '../../../common/keys/key-table.ts';
import { compareKeys, keysEqual } from '../../../common/keys/order.ts';

test.each([
  [NaN, NaN],
  [0, -0],
  [2n ** 70n, 2n ** 70n],
  [
    [1, ['a']],
    [1, ['a']],
  ],
  [
    { a: 1, b: 2 },
    { b: 2, a: 1 },
  ],
  [new Date(3), new Date(3)],
  [Buffer.from('a'), Uint8Array.of(97)],
  [new Set([1, 2]), new Set([2, 1])],
])('%o and %o are one key', (a, b) => {
  expect([keysEqual(a, b), compareKeys(a, b)]).toEqual([true, 0]);
  expect([hashKey(a), partitionHash(a)]).toEqual([hashKey(b), partitionHash(b)]);
  const table = new KeyTable();
  expect([table.add(a), table.add(b)]).toEqual([0, 0]);
});

test('different keys have one total order, and each its own place in a table', () => {
  const keys = [
    null,
    false,
    true,
    -1,
    1,
    1n,
    2 ** 53,
    2n ** 53n + 1n,
    NaN,
    '',
    '1',
    [],
    [1],
    ['1'],
    {},
    { a: 1 },
    new Date(1),
  ];
  const sorted = keys.toSorted(compareKeys);
  for (const [i, a] of sorted.entries()) {
    for (const [j, b] of sorted.entries()) {
      expect([Math.sign(compareKeys(a, b)), keysEqual(a, b)]).toEqual([Math.sign(i - j), i === j]);
    }
  }
  const table = new KeyTable();
  expect(keys.map((key) => table.add(key))).toEqual([...keys.keys()]);
});

test('a table finds every key after growing', () => {
  const keys = Array.from({ length: 30_000 }, (_, n) => [n, `${n}`, [n]][n % 3]);
  const table = new KeyTable();
  for (const key of keys) table.add(key);
  expect(keys.every((key, index) => table.find(structuredClone(key)) === index)).toBe(true);
  expect(table.find('absent')).toBe(-1);
});

test('keys whose prints come close stay apart, one at a time and in batches', () => {
  const texts = ['', '\0', '\0\0', 'a', '\0a', 'a\0', 'ÿ', '\u0100', '\x01\0', '\u0161', '\x01a'];
  const long = [10, 11, 12].flatMap((length) =>
    ['a', 'b', 'ÿ'].map((first) => first.padEnd(length, 'x')),
  );
  const keys = [
    ...texts,
    ...long,
    0,
    97,
    -1,
    0.5,
    2 ** 32,
    2 ** 32 + 1,
    NaN,
    Infinity,
    null,
    undefined,
  ];
  const table = new KeyTable();
  const positions = [...keys.keys()];
  expect([...table.addAll([...keys, ...keys])]).toEqual([...positions, ...positions]);
  expect(keys.map((key) => table.find(key))).toEqual(positions);
  expect([...table.findAll(['b', -0]).subarray(0, 2)]).toEqual([-1, keys.indexOf(0)]);
});
