import { describe, expect, test } from 'vitest';
import { Options } from '../../../common/sql/sources/options.ts';
import { DATE, TIMESTAMP } from '../../../common/sql/types.ts';
import { cutsBetween, partitionConditions } from '../../../driver/sql/jdbc/partitions.ts';
import { databaseOf } from '../../../driver/sql/jdbc/url.ts';

describe('a URL', () => {
  const parsed = (url: string, options = {}) => databaseOf(new Options({ url, ...options }));

  test('has servers, a database and parameters, which win over options', () => {
    const url =
      'jdbc:postgresql://one,[::1]:6432/my%20shop?user=me&password=a%26b+c&ssl=true&currentSchema=s';
    expect(parsed(url, { USER: 'other', connectTimeout: '3' })).toMatchObject({
      label: 'jdbc:postgresql://one,[::1]:6432/my%20shop',
      servers: [
        { host: 'one', port: 5432 },
        { host: '::1', port: 6432 },
      ],
      database: 'my shop',
      user: 'me',
      password: 'a&b c',
      ssl: { mode: 'verify-full' },
      searchPath: 's',
      connectSeconds: 3,
    });
    expect(parsed('jdbc:postgresql:shop')).toMatchObject({
      servers: [{ host: 'localhost' }],
      database: 'shop',
      ssl: { mode: 'prefer' },
    });
    expect(parsed('jdbc:postgresql://me:a/b@c@db/shop')).toMatchObject({
      password: 'a/b@c',
      label: 'jdbc:postgresql://db/shop',
    });
  });

  test.each([
    ['postgres://me:hunter2@db/shop', 'no JDBC URL'],
    ['jdbc:mysql://db/shop?password=hunter2', 'mysql, being neither postgresql nor sqlite'],
    ['jdbc:postgresql://db:hunter2/shop', 'host or port'],
    ['jdbc:postgresql://me:hunter2?@db/shop', 'host or port'],
    ['jdbc:postgresql://db/shop;password=hunter2', 'question mark'],
    ['jdbc:postgresql://db/shop?password=hunter2%', '%25'],
    ['jdbc:sqlite::memory:', 'in memory'],
    ['jdbc:sqlite:s3://bucket/my.db', 'on S3'],
  ])('%s is refused without being quoted', (url, message) => {
    expect(() => parsed(url)).toThrow(message);
    expect(() => parsed(url)).not.toThrow('hunter2');
  });
});

describe('ranges', () => {
  test.each([
    [0n, 10n, 3, [3n, 6n]],
    [0n, 7n, 2, [3n]],
    [0n, 15n, 4, [5n, 8n, 11n]],
    [-5n, 8n, 6, [-3n, -1n, 1n, 3n, 5n]],
    [1n, 3n, 10, [2n]],
    [4n, 4n, 10, []],
    [-(2n ** 63n), 2n ** 63n - 1n, 2, [-1n]],
  ])('from %s to %s in %s are cut where Spark cuts them', (lower, upper, count, cuts) => {
    expect(cutsBetween(lower, upper, count)).toEqual(cuts);
  });

  const conditions = (
    type: typeof DATE,
    lowerBound: string,
    upperBound: string,
    numPartitions: string,
  ) => {
    const options = new Options({ partitionColumn: '"a"', lowerBound, upperBound, numPartitions });
    return partitionConditions(
      options,
      [{ name: 'a', type, stored: type.kind }],
      'America/New_York',
      String,
    );
  };

  test('of dates have nulls in the first', () => {
    expect(conditions(DATE, '2020-01-01', '2020-01-31', '3')).toEqual([
      [`"a" < '2020-01-11' OR "a" IS NULL`],
      [`"a" >= '2020-01-11'`, `"a" < '2020-01-21'`],
      [`"a" >= '2020-01-21'`],
    ]);
  });

  test('of timestamps do not overlap when the clocks go back', () => {
    const cuts = conditions(TIMESTAMP, '2020-11-01 00:00:00', '2020-11-01 02:00:00', '4').slice(1);
    expect(cuts.map(([from]) => from!.slice(-9, -4))).toEqual(['00:45', '01:30', '02:15']);
  });
});
