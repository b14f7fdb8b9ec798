import { describe, expect, test } from 'vitest';
import { hashKey } from '../../../common/keys/hash.ts';
import { compareKeys, keysEqual } from '../../../common/keys/order.ts';
import { ClassTable } from '../../../common/records/classes.ts';
import { decodeBatch, encodeBatch } from '../../../common/records/codec.ts';
import { withSharedClasses } from '../../../common/shared/values.ts';
import { environmentOf } from '../../../common/sql/environment.ts';
import { Decimal, fromExternal, rowKeys, toExternal } from '../../../common/sql/external/index.ts';
import { parseType } from '../../../common/sql/syntax/index.ts';
import type { Value } from '../../../common/sql/values.ts';

const env = environmentOf({ 'spark.sql.session.timeZone': 'Asia/Tokyo' });

describe('a Decimal', () => {
  test('is exact', () => {
    const results = [
      new Decimal(0.1).plus(0.2),
      new Decimal('1e3').minus('.25'),
      new Decimal(-1999n, 2).multiply(3),
      new Decimal(2).divide(-3, 4),
      new Decimal('-2.5').round(),
      new Decimal('1.49').round(),
      new Decimal(1250).round(-2),
    ];
    expect(results.join(' ')).toBe('0.3 999.75 -59.97 -0.6667 -3 1 1300');
    expect(JSON.stringify([new Decimal('1.50')])).toBe('["1.50"]');
  });

  test.each(['', '.', '1,5', NaN, Infinity])('refuses %j', (text) => {
    expect(() => new Decimal(text)).toThrow('A decimal must be a finite number');
  });

  test('is a record, and a key that compares by value', () => {
    const classes = withSharedClasses(new ClassTable());
    const records = ['10', '-1e30', '9.50'].map((text) => new Decimal(text));
    const decoded = decodeBatch(encodeBatch(records, classes), classes);
    expect(decoded).toStrictEqual(records);
    expect(decoded.sort(compareKeys)).toEqual([records[1], records[2], records[0]]);
    expect(keysEqual([records[2]], [new Decimal('9.5')])).toBe(true);
    expect(hashKey(records[2])).toBe(hashKey(new Decimal('9.5')));
  });
});

test.each<[string, Value, unknown]>([
  ['bigint', 2n ** 53n - 1n, 2 ** 53 - 1],
  ['bigint', 2n ** 53n, 2n ** 53n],
  ['decimal(5,2)', -5n, new Decimal('-0.05')],
  ['date', -1, new Date('1969-12-31T00:00Z')],
  ['timestamp', -1000n, new Date(-1)],
  ['timestamp_ntz', 3_600_000_000n, new Date('1970-01-01T01:00Z')],
  ['time', 1_500_000_000n, '00:00:01.5'],
  ['time', 0n, '00:00:00'],
  ['interval day to second', 5n, 5],
  ['interval', [1, 2, 3n], { months: 1, days: 2, microseconds: 3 }],
  ['map<bigint,array<date>>', [[1n, [0, null]]], new Map([[1, [new Date(0), null]]])],
  ['struct<a:int,a:int,constructor:int>', [1, 2, null], { a: 1, a_1: 2, constructor: null }],
  ['struct<__proto__:int>', [1], JSON.parse('{"__proto__":1}')],
])('a %s crosses both ways', (type, value, external) => {
  expect(toExternal(parseType(type), env)(value)).toEqual(external);
  expect(fromExternal(parseType(type), env)(external)).toEqual(value);
});

test.each<[string, unknown, Value]>([
  ['timestamp', '1970-01-01 09:00:00.000001', 1n],
  ['decimal(3,1)', 1.25, 13n],
  ['map<string,int>', { a: undefined }, [['a', null]]],
  ['struct<a:int,toString:int>', {}, [null, null]],
  ['struct<a:float>', [0.1], [Math.fround(0.1)]],
])('a %s also takes %j', (type, external, value) => {
  expect(fromExternal(parseType(type), env)(external)).toEqual(value);
});

test.each<[string, unknown, string]>([
  ['tinyint', 128, 'is 128, but the type TINYINT takes a whole number from -128 to 127'],
  ['bigint', 2n ** 63n, '[INVALID_EXTERNAL_TYPE]'],
  ['decimal(3,1)', '99.95', 'at most 2 digits before the point'],
  ['date', new Date(NaN), 'takes a Date'],
  ['struct<a:struct<b:array<int>>>', { a: { b: ['x'] } }, "The value of `a`.`b`[…] is 'x'"],
  ['struct<a:int not null>', {}, '[NOT_NULL_ASSERT_VIOLATION]'],
  ['map<bigint,int>', new Map<unknown, number>().set(1, 1).set(1n, 2), '[DUPLICATED_MAP_KEY]'],
])('a %s refuses what it cannot hold', (type, external, message) => {
  expect(() => fromExternal(parseType(type), env)(external)).toThrow(message);
});

test('a repeated name passes over the keys in use', () => {
  expect(rowKeys(['a', 'a', 'a_1', 'a'].map((name) => ({ name })))).toEqual([
    'a',
    'a_2',
    'a_1',
    'a_3',
  ]);
});
