import { RESTART, type Scenario } from '../support/scenario.ts';

const MIXED_ROUNDS = [
  '1 a 1, 2 a 3, 3 b null',
  '4 a 8, 5 null 2',
  RESTART,
  '6 b 4, 7 a 3, 8 null 6',
];

const byKey = (functions: string) => `SELECT k, ${functions} FROM s GROUP BY k`;

export const aggregates: Scenario[] = [
  {
    name: 'a global aggregate',
    query: 'SELECT count(*), count(v), sum(v), avg(v), min(k), max(ts) FROM s',
    modes: ['append', 'update', 'complete'],
    rounds: ['', '1 b null', '2 a 1, 3 c 2', RESTART, ''],
  },
  {
    name: 'a global aggregate whose rows are all filtered out',
    watermarks: { s: '0 seconds' },
    query: 'SELECT count(*), sum(v) FROM s WHERE v > 5',
    modes: ['update', 'complete'],
    rounds: ['1 a 1', '20 a 6', '2 a 7'],
  },
  {
    name: 'a keyed aggregate',
    query: byKey('count(*), count(v), sum(v), avg(v), min(v), max(v)'),
    modes: ['append', 'update', 'complete'],
    rounds: [...MIXED_ROUNDS, ''],
  },
  {
    name: 'a key is updated even if its value stays the same',
    query: byKey('max(v)'),
    modes: ['update'],
    rounds: ['1 a 5, 1 b 5', '2 a 1'],
  },
  {
    name: 'decimals',
    query: `
      SELECT k, sum(d), avg(d), min(d), sum(wide), avg(wide)
      FROM (SELECT k, CAST(v / 3 AS decimal(10, 2)) AS d, CAST(v AS decimal(38, 10)) AS wide FROM s)
      GROUP BY k`,
    modes: ['complete'],
    rounds: MIXED_ROUNDS,
  },
  {
    name: 'sums that overflow in a later batch',
    query: byKey(`
      sum(v * 1000000000000000000L), try_sum(v * 1000000000000000000L),
      sum(CAST(concat(v, repeat('0', 37)) AS decimal(38, 0)))`),
    modes: ['update'],
    rounds: ['1 a 6', '2 a 6', '3 a -6'],
    knownDifference: { update: 'A sum that comes back into range is exact, and not null.' },
  },
  {
    name: 'moments',
    query: byKey(`
      round(stddev(v), 9), round(var_pop(v), 9), round(skewness(v), 9), round(kurtosis(v), 9)`),
    modes: ['update'],
    rounds: MIXED_ROUNDS,
  },
  {
    name: 'covariance and regression',
    query: byKey(`
      round(corr(v, bigint(ts)), 9), round(covar_samp(v, bigint(ts)), 9),
      round(regr_slope(v, bigint(ts)), 9), regr_count(v, bigint(ts))`),
    modes: ['update'],
    rounds: MIXED_ROUNDS,
  },
  {
    name: 'extremes of strings, structs and arrays',
    query: `
      SELECT min(k), max(k), max(struct(v, k)), min(array(v, 0)), max_by(k, v), min_by(k, ts) FROM s`,
    modes: ['complete'],
    rounds: ['5 pear 1', '6 Zebra 3, 7 null 2', RESTART, '1 éclair 2, 8 apple 0'],
  },
  {
    name: 'first and last across batches',
    query: byKey('first(v), last(v), first(v, true), last(v, true), any_value(v, true)'),
    modes: ['update'],
    rounds: ['1 a null, 1 b 1', '2 a 2, 2 b null', RESTART, '3 a 3', '4 a null, 4 b 4'],
  },
  {
    name: 'collections',
    query: byKey('sort_array(collect_list(v)), sort_array(collect_set(v)), size(array_agg(ts))'),
    modes: ['update', 'complete'],
    rounds: MIXED_ROUNDS,
  },
  {
    name: 'approximate and exact percentiles and counts',
    query: byKey(`
      approx_count_distinct(v), percentile_approx(v, 0.5), percentile_approx(v, array(0.1, 0.9)),
      percentile(v, 0.25), median(v)`),
    modes: ['update'],
    rounds: MIXED_ROUNDS,
  },
  {
    name: 'logic, bits and the mode',
    query: byKey(`
      bool_and(v > 1), bool_or(v > 5), count_if(v > 2), bit_or(v), bit_xor(v), mode(v, true)`),
    modes: ['update'],
    rounds: MIXED_ROUNDS,
  },
  {
    name: 'FILTER, and expressions over aggregates',
    query: `
      SELECT upper(k), count(*) FILTER (WHERE v > 2), sum(v) FILTER (WHERE v < 3), max(v) - min(v)
      FROM s GROUP BY upper(k)`,
    modes: ['update'],
    rounds: MIXED_ROUNDS,
  },
  {
    name: 'HAVING',
    query: `${byKey('sum(v)')} HAVING sum(v) BETWEEN 2 AND 5`,
    modes: ['update', 'complete'],
    rounds: MIXED_ROUNDS,
  },
  {
    name: 'keys that are doubles, structs and arrays',
    schema: 'x string',
    query: `
      SELECT double(x), struct(x IS NULL), array(length(x) > 9), count(*) FROM s GROUP BY 1, 2, 3`,
    modes: ['update'],
    rounds: ['NaN, 0.0, null', RESTART, 'NaN, -0.0, junk, null'],
  },
  {
    name: 'a cube',
    query: 'SELECT k, v % 2, grouping_id(), count(*) FROM s GROUP BY CUBE(k, v % 2)',
    modes: ['update', 'complete'],
    rounds: ['1 a 1, 2 null 2', '3 a 2'],
  },
  {
    name: 'a rollup',
    query: 'SELECT k, grouping(k), sum(v) FROM s GROUP BY ROLLUP(k)',
    modes: ['update', 'complete'],
    rounds: ['', '1 a 1, 2 null 2', '3 a 2'],
  },
  {
    name: 'a pivot on listed values',
    query: `SELECT * FROM (SELECT k, v FROM s) PIVOT (count(*) FOR k IN ('a', 'b'))`,
    modes: ['complete'],
    knownDifference: { complete: 'A pivot is one aggregation here, so it can run.' },
    rounds: ['1 a 1, 2 b 1', '3 a 2'],
  },
  {
    name: 'an aggregate of exploded rows',
    query: `SELECT word, count(*) FROM s LATERAL VIEW explode(split(k, '-')) AS word GROUP BY word`,
    modes: ['update'],
    rounds: ['1 a-b-a, 2 null', '3 b-c'],
  },
  {
    name: 'a sorted aggregate',
    query: `${byKey('sum(v)')} ORDER BY 2 DESC, k`,
    modes: ['update', 'complete'],
    ordered: true,
    rounds: MIXED_ROUNDS,
  },
  {
    name: 'the top of a sorted aggregate',
    query: `${byKey('sum(v)')} ORDER BY 2 DESC, k LIMIT 2`,
    modes: ['complete'],
    ordered: true,
    rounds: ['1 a 3, 1 b 2, 1 c 1', '2 c 9', ''],
  },
  {
    name: 'a limit',
    query: 'SELECT k FROM s LIMIT 4',
    modes: ['append', 'update', 'complete'],
    rounds: ['1 a, 2 b', '', '3 c', RESTART, '4 d, 5 d', '6 e'],
  },
  {
    name: 'a limit on windows',
    watermarks: { s: '0 seconds' },
    query: `SELECT count(*) FROM s GROUP BY window(ts, '10 seconds') LIMIT 2`,
    modes: ['append'],
    rounds: ['1, 2, 11', '21, 31'],
  },
  {
    name: 'an aggregate of a limit',
    query: 'SELECT count(*) FROM (SELECT * FROM s LIMIT 3)',
    modes: ['update', 'complete'],
    rounds: ['1, 2', '3, 4', '5'],
  },
];
