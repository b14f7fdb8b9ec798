import { RESTART, type Scenario } from '../support/scenario.ts';

const countByWindow = (from: string) =>
  `SELECT window, count(*) FROM ${from} GROUP BY window(ts, '10 seconds')`;
const UNION = '(SELECT * FROM s UNION ALL SELECT * FROM t)';
const UNEVEN_ROUNDS = [
  { s: '1, 25' },
  { t: '2, 22' },
  RESTART,
  { s: '3, 50', t: '12, 35' },
  { t: '70' },
];

export const watermarks: Scenario[] = [
  {
    name: 'a watermark without state drops nothing',
    watermarks: { s: '5 seconds' },
    query: 'SELECT * FROM s',
    modes: ['append', 'update'],
    rounds: ['20 a', '1 b', '', RESTART, '2 c'],
  },
  {
    name: 'a null event time in a batch of times before 1970',
    watermarks: { s: '0 seconds' },
    query: 'SELECT * FROM s',
    modes: ['append'],
    rounds: ['-5 a, null b', 'null c', '1 d', '0 e'],
  },
  {
    name: 'a filter on another column, after the watermark',
    watermarks: { s: '0 seconds' },
    query: countByWindow('s WHERE v > 0'),
    modes: ['append'],
    rounds: ['1 a 1, 15 a 0', '2 a 1', '12 a 1'],
  },
  {
    name: 'a filter on the event time, after the watermark',
    watermarks: { s: '0 seconds' },
    query: countByWindow('s WHERE ts < timestamp_seconds(14)'),
    modes: ['append'],
    rounds: ['1 a 1, 15 a 0', '2 a 1'],
  },
  {
    name: 'a filter on both, after the watermark',
    watermarks: { s: '0 seconds' },
    query: countByWindow('s WHERE ts < timestamp_seconds(14) AND v > 0'),
    modes: ['append'],
    rounds: ['1 a 1, 15 a 1, 25 a 0', '2 a 1'],
  },
  {
    name: 'a filter that is not deterministic, after the watermark',
    watermarks: { s: '0 seconds' },
    query: countByWindow('s WHERE v > rand()'),
    modes: ['append'],
    rounds: ['1 a 1, 15 a 0', '2 a 1'],
  },
  {
    name: 'a filter on a key, after the aggregate',
    watermarks: { s: '0 seconds' },
    query: `SELECT window, k, count(*) FROM s GROUP BY window(ts, '10 seconds'), k HAVING k = 'a'`,
    modes: ['append'],
    rounds: ['1 a, 15 b', '2 a', '12 a'],
  },
  {
    name: 'a filter before the watermark',
    query: [
      'SELECT * FROM s WHERE ts < timestamp_seconds(14)',
      { withWatermark: ['ts', '0 seconds'] },
      { as: 'events' },
      countByWindow('events'),
    ],
    modes: ['append'],
    rounds: ['1, 15', '2', '12'],
  },
  {
    name: 'a watermark on a column that is not selected',
    watermarks: { s: '1 minute' },
    query: 'SELECT k, count(*) FROM s GROUP BY k',
    modes: ['append', 'update'],
    rounds: ['100 a', '1 a', '200 b', '2 a'],
  },
  {
    name: 'a delay of a month',
    watermarks: { s: '1 month' },
    query: 'SELECT v FROM s',
    modes: ['append'],
    rounds: ['3000000 a 1', '1 a 2'],
  },
  {
    name: 'a union follows its slowest watermark',
    watermarks: { s: '0 seconds', t: '10 seconds' },
    query: countByWindow(UNION),
    modes: ['append', 'update'],
    rounds: UNEVEN_ROUNDS,
  },
  {
    name: 'a union follows its fastest watermark under the max policy',
    watermarks: { s: '0 seconds', t: '10 seconds' },
    settings: { 'spark.sql.streaming.multipleWatermarkPolicy': 'max' },
    query: countByWindow(UNION),
    modes: ['append'],
    rounds: UNEVEN_ROUNDS,
  },
  {
    name: "a restart forgets each stream's own watermark",
    watermarks: { s: '0 seconds', t: '0 seconds' },
    query: countByWindow(UNION),
    modes: ['append'],
    rounds: [{ s: '50', t: '5' }, { t: '15' }, RESTART, { t: '25' }, { s: '22' }],
  },
  {
    name: 'a union whose first stream alone has a watermark',
    watermarks: { s: '0 seconds' },
    query: countByWindow(UNION),
    modes: ['append'],
    rounds: [{ s: '1', t: '2, 50' }, { s: '15' }, { t: '3' }],
  },
  {
    name: 'a union whose second stream alone has a watermark',
    watermarks: { t: '0 seconds' },
    query: countByWindow(UNION),
    modes: ['append', 'update'],
    rounds: [{ s: '1', t: '2, 50' }, { s: '3' }],
  },
  {
    name: 'a watermark after a union',
    query: [
      `SELECT * FROM ${UNION}`,
      { withWatermark: ['ts', '5 seconds'] },
      { as: 'events' },
      countByWindow('events'),
    ],
    modes: ['append'],
    rounds: [{ s: '1, 15' }, { t: '2, 25' }],
  },
  {
    name: 'a union of two aggregates',
    watermarks: { s: '0 seconds', t: '5 seconds' },
    query: `${countByWindow('s')} UNION ALL ${countByWindow('t')}`,
    modes: ['append', 'update', 'complete'],
    rounds: [{ s: '1, 2, 30', t: '3' }, { t: '15' }, { s: '4, 11' }],
  },
];
