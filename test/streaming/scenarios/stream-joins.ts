import { type Round, RESTART, type Scenario } from '../support/scenario.ts';

const BOTH = { s: '2 seconds', t: '2 seconds' };
const NO_DELAY = { s: '0 seconds', t: '0 seconds' };
const JOIN_TYPES = ['INNER', 'LEFT', 'RIGHT', 'FULL', 'LEFT SEMI'];
const WITHIN_5_SECONDS = `s.k = t.k AND t.ts BETWEEN s.ts AND s.ts + INTERVAL 5 SECONDS`;

const join = (type: string, on: string) => `SELECT * FROM s ${type} JOIN t ON ${on}`;

const RANGE_ROUNDS: Round[] = [
  { s: '10 a 1, 11 b 2, 11 null 3', t: '12 a 4, 13 c 6' },
  { t: '15 a 7, 15.001 a 8, 10.5 null 5' },
  RESTART,
  { s: '12 c 9, 10 a 10, 18 d 11', t: '10 b 12' },
  { s: '40 e 13', t: '40 f 14' },
];

const NULL_KEY_ROUNDS: Round[] = [
  { s: '10 null 1', t: '11 null 2' },
  { s: '30 a 3', t: '30 b 4' },
];

/** The watermark goes to 20 s, with rows a millisecond apart around each side's bound. */
const EDGE_ROUNDS: Round[] = [
  {
    s: '14.998 a, 14.999 a, 15 a, 15.001 a, 19.999 a, 20 a',
    t: '14.999 b, 15 b, 19.998 b, 19.999 b, 20 b',
  },
  { s: '20.001 c', t: '20.001 d' },
];

function evicting(name: string, on: string): Scenario {
  return {
    name,
    watermarks: NO_DELAY,
    query: join('FULL', on),
    modes: ['append'],
    rounds: EDGE_ROUNDS,
  };
}

export const streamJoins: Scenario[] = [
  {
    name: 'an inner join without watermarks',
    query: join('INNER', 's.k = t.k'),
    modes: ['append', 'update', 'complete'],
    rounds: [
      { s: '1 a 1, 1 a 1, 2 null 2' },
      { s: '3 a 3', t: '4 a 4, 5 null 5, 6 b 6' },
      RESTART,
      { s: '7 b 7', t: '' },
    ],
  },
  {
    name: 'a null-safe join',
    query: join('INNER', 's.k <=> t.k AND s.v < t.v'),
    modes: ['append'],
    rounds: [{ s: '1 null 1, 2 a 5' }, { t: '3 null 2, 4 a 4, 5 a null' }],
  },
  {
    name: 'an inner join with watermarks but no bound on time',
    watermarks: BOTH,
    query: join('INNER', 's.k = t.k'),
    modes: ['append'],
    rounds: [{ s: '1 a, 20 b', t: '20 c' }, { s: '2 c', t: '21 a, 2 b' }, { s: 'null c, 3 c' }],
  },
  ...JOIN_TYPES.map((type): Scenario => ({
    name: `${type} JOIN on a range of time`,
    watermarks: BOTH,
    query: join(type, WITHIN_5_SECONDS),
    modes: ['append', 'update'],
    rounds: RANGE_ROUNDS,
  })),
  ...JOIN_TYPES.map((type): Scenario => ({
    name: `${type} JOIN on equal event times`,
    watermarks: BOTH,
    query: join(type, 's.k = t.k AND s.ts = t.ts'),
    modes: ['append'],
    rounds: [
      { s: '9.999 a 1, 10 a 2, 10.001 a 3, 12 b 4', t: '10 c 5, 12 b 6, 12 b 7' },
      { s: '12 b 8, null a 9', t: '10 a 10, 10.001 a 11, null b 12' },
      { s: '30 d 13', t: '30 e 14' },
    ],
  })),
  ...['INNER', 'LEFT', 'FULL'].map((type): Scenario => ({
    name: `${type} JOIN on equal windows`,
    watermarks: BOTH,
    query: `
      SELECT * FROM (SELECT window(ts, '10 seconds') AS w, k, v FROM s)
      ${type} JOIN (SELECT window(ts, '10 seconds') AS w, k, v FROM t) USING (k, w)`,
    modes: ['append'],
    rounds: [
      { s: '1 a 1, 2 b 2', t: '9 a 3, 10 a 4' },
      { s: '12 c 5', t: '12 d 6' },
      { t: '3 b 7' },
    ],
  })),
  ...JOIN_TYPES.map((type): Scenario => ({
    name: `${type} JOIN with conditions on one side`,
    watermarks: BOTH,
    query: join(type, `${WITHIN_5_SECONDS} AND s.v != 0 AND t.v != 0`),
    modes: ['append'],
    rounds: [
      { s: '10 a 1, 10 b 0, 10 c 1', t: '11 a 1, 11 b 1, 11 c 0' },
      { s: '30 d 0', t: '30 d 0' },
      { s: '30 e 1', t: '30 f 1' },
    ],
  })),
  {
    name: 'a left join that compares a number with a constant',
    watermarks: BOTH,
    query: join('LEFT', `${WITHIN_5_SECONDS} AND s.v > 0`),
    modes: ['append'],
    rounds: [
      { s: '10 a 1', t: '10 b 1' },
      { s: '30 c 1', t: '30 d 1' },
    ],
    knownDifference: {
      append: 'Spark takes s.v > 0 for a bound on time, and so never gives the unmatched row.',
    },
  },
  {
    name: 'a left join with null keys on both sides',
    watermarks: BOTH,
    query: join('LEFT', WITHIN_5_SECONDS),
    modes: ['append'],
    rounds: NULL_KEY_ROUNDS,
  },
  {
    name: 'a full join with null keys on both sides',
    watermarks: BOTH,
    query: join('FULL', WITHIN_5_SECONDS),
    modes: ['append'],
    rounds: NULL_KEY_ROUNDS,
    knownDifference: { append: 'Spark matches null keys here, though not in a batch query.' },
  },
  {
    name: 'eviction a microsecond either side of a bound',
    schema: 'micros bigint',
    query: [
      'SELECT timestamp_micros(micros) AS ts, micros > 0 AS k FROM s',
      { withWatermark: ['ts', '0 seconds'] },
      { as: 'u' },
      `SELECT a.ts FROM u a LEFT JOIN u b
       ON a.k = b.k AND b.ts BETWEEN a.ts + INTERVAL 1 SECOND AND a.ts + INTERVAL 2 SECONDS`,
    ],
    modes: ['append'],
    rounds: ['7998999, 7999000, 7999001, 7999999, 8000000, 10000999'],
  },
  evicting('eviction under inclusive bounds', WITHIN_5_SECONDS),
  evicting(
    'eviction under strict bounds',
    `s.k = t.k AND t.ts > s.ts AND t.ts < s.ts + INTERVAL 5 SECONDS`,
  ),
  evicting(
    'eviction under bounds on either side',
    `s.k = t.k AND s.ts - INTERVAL 5 SECONDS <= t.ts AND t.ts - INTERVAL '5' SECOND <= s.ts`,
  ),
  evicting(
    'eviction under several bounds',
    `${WITHIN_5_SECONDS} AND t.ts <= s.ts + INTERVAL 1 MINUTE AND t.ts >= s.ts - INTERVAL 1 DAY`,
  ),
  {
    ...evicting(
      'eviction under bounds on casts to numbers',
      `s.k = t.k AND bigint(t.ts) >= bigint(s.ts) AND bigint(t.ts) <= bigint(s.ts) + 5`,
    ),
    knownDifference: {
      append: 'Refused: Spark ignores the rounding, and evicts rows that could match.',
    },
  },
  {
    ...evicting('eviction of one side only', `s.k = t.k AND t.ts <= s.ts + INTERVAL 5 SECONDS`),
    knownDifference: { append: "Refused: the right side's unmatched rows would never come out." },
  },
  {
    name: 'a range of time in WHERE',
    watermarks: BOTH,
    query: `SELECT s.v, t.v FROM s, t WHERE ${WITHIN_5_SECONDS}`,
    modes: ['append'],
    rounds: RANGE_ROUNDS,
  },
  {
    name: 'a left join filtered to its unmatched rows',
    watermarks: BOTH,
    query: `${join('LEFT', WITHIN_5_SECONDS)} WHERE t.v IS NULL`,
    modes: ['append'],
    rounds: RANGE_ROUNDS,
  },
  {
    name: 'a left join with a watermark on the right only',
    knownDifference: { append: 'Refused: unmatched rows would never come out.' },
    watermarks: { t: '2 seconds' },
    query: join('LEFT', WITHIN_5_SECONDS),
    modes: ['append'],
    rounds: RANGE_ROUNDS,
  },
  {
    name: 'a join on equal times with a watermark on the left only',
    watermarks: { s: '0 seconds' },
    query: join('LEFT', 's.ts = t.ts'),
    modes: ['append'],
    rounds: [{ s: '1 a, 10 b', t: '2 c, 10 d' }, { s: '2 e', t: '1 f' }, { s: '20 g' }],
  },
  {
    name: "a join of rows late by this batch's watermark only",
    watermarks: NO_DELAY,
    settings: { 'spark.sql.streaming.noDataMicroBatches.enabled': 'false' },
    query: join('FULL', WITHIN_5_SECONDS),
    modes: ['append'],
    rounds: [
      { s: '1 a, 30 x', t: '30 y' },
      { s: '2 b', t: '3 a, 4 c' },
      { s: '2 c', t: '4 b' },
    ],
  },
  {
    name: 'a self-join',
    watermarks: { s: '2 seconds' },
    query: `
      SELECT a.v, b.v FROM s a LEFT JOIN s b
      ON a.k = b.k AND b.ts > a.ts AND b.ts <= a.ts + INTERVAL 5 SECONDS`,
    modes: ['append'],
    rounds: ['1 a 1, 3 a 2, 3 b 3', '7 a 4', '30 c 5'],
  },
  {
    name: 'a join of three',
    watermarks: BOTH,
    query: `
      SELECT j.v, w, u.v FROM (SELECT s.ts, s.k, s.v, t.v AS w FROM s JOIN t ON ${WITHIN_5_SECONDS}) j
      LEFT JOIN t u ON j.ts = u.ts`,
    modes: ['append'],
    rounds: RANGE_ROUNDS,
  },
  {
    name: 'a join of deduplicated streams',
    watermarks: BOTH,
    query: [
      { dropDuplicates: ['ts', 'k'] },
      { as: 'u' },
      'SELECT u.ts, u.k, t.v FROM u LEFT JOIN t ON u.k = t.k AND u.ts = t.ts',
    ],
    modes: ['append'],
    rounds: [
      { s: '1 a, 1 a, 2 b', t: '1 a 1' },
      { s: '1 a, 9 c', t: '9 d 2' },
    ],
  },
  ...['s', 't'].map((side): Scenario => ({
    name: `a join, then windows of the time of ${side}`,
    watermarks: NO_DELAY,
    query: `
      SELECT window, count(*) FROM (SELECT ${side}.ts FROM s JOIN t ON ${WITHIN_5_SECONDS})
      GROUP BY window(ts, '10 seconds')`,
    modes: ['append', 'update'],
    rounds: [
      { s: '1 a, 9 b', t: '2 a' },
      { s: '10 x', t: '10 y' },
      { s: '15 x', t: '13 b, 15 y' },
      { s: '15.001 x', t: '15.001 y' },
      { s: '40 x', t: '40 y' },
    ],
  })),
  {
    name: 'a left join, then windows',
    watermarks: BOTH,
    query: `
      SELECT window, count(*), count(v) FROM (SELECT s.ts, t.v FROM s LEFT JOIN t ON ${WITHIN_5_SECONDS})
      GROUP BY window(ts, '10 seconds')`,
    modes: ['append'],
    rounds: RANGE_ROUNDS,
  },
  {
    name: 'a join of two windowed aggregates',
    watermarks: NO_DELAY,
    query: `
      SELECT * FROM (SELECT window, count(*) FROM s GROUP BY window(ts, '10 seconds'))
      LEFT JOIN (SELECT window, sum(v) FROM t GROUP BY window(ts, '10 seconds')) USING (window)`,
    modes: ['append'],
    rounds: [
      { s: '1, 2, 11', t: '3 a 7' },
      { s: '25', t: '25 a 1' },
    ],
  },
];
