import { RESTART, type Scenario } from '../support/scenario.ts';

const COUNT_BY_WINDOW = `SELECT window, count(*) FROM s GROUP BY window(ts, '10 seconds')`;
const SUM_BY_WINDOW_AND_KEY = `
  SELECT window, k, sum(v) AS total FROM s GROUP BY window(ts, '10 seconds'), k`;
const WITHOUT_NO_DATA_BATCHES = { 'spark.sql.streaming.noDataMicroBatches.enabled': 'false' };

export const windows: Scenario[] = [
  {
    name: 'tumbling windows with late rows',
    watermarks: { s: '5 seconds' },
    query: SUM_BY_WINDOW_AND_KEY,
    modes: ['append', 'update', 'complete'],
    rounds: [
      '1 a 1, 9 a 2, 12 b 4',
      '16 a 8',
      '3 a 16, 4 a 32, 5 b 64, 10 b 128',
      RESTART,
      '40 a 1',
    ],
  },
  {
    name: 'a watermark a millisecond before, at and after the end of a window',
    watermarks: { s: '0 seconds' },
    query: COUNT_BY_WINDOW,
    modes: ['append', 'update'],
    rounds: ['9.999', '1', '10', '2', '10.001', '3'],
  },
  {
    name: 'a watermark a microsecond either side of the end of a window',
    schema: 'micros bigint',
    query: [
      'SELECT timestamp_micros(micros) AS ts FROM s',
      { withWatermark: ['ts', '0 seconds'] },
      { as: 'events' },
      `SELECT window, count(*), max(ts) FROM events GROUP BY window(ts, '10 seconds')`,
    ],
    modes: ['append'],
    rounds: ['9999999', '1', '10000001', '9999999, 10000000', '20000999'],
  },
  {
    name: "rows late by this batch's watermark but not by the previous one's",
    watermarks: { s: '0 seconds' },
    settings: WITHOUT_NO_DATA_BATCHES,
    query: COUNT_BY_WINDOW,
    modes: ['append', 'update'],
    rounds: ['1, 25', '2, 11', '3, 12', '35', RESTART, '21', '22'],
  },
  {
    name: 'null keys, null times and empty batches',
    watermarks: { s: '5 seconds' },
    query: SUM_BY_WINDOW_AND_KEY,
    modes: ['append', 'update', 'complete'],
    rounds: ['', '1 null 1, null a 2, 2 a null', '', 'null b 4', '3 null 8, 30 a 1'],
  },
  {
    name: 'windows before 1970',
    watermarks: { s: '5 seconds' },
    query: COUNT_BY_WINDOW,
    modes: ['append', 'update'],
    rounds: ['-25, -10, -0.001, 0', '-24, -1, 1', '-23', '20'],
  },
  {
    name: 'sliding windows, of which a row is late for some',
    watermarks: { s: '2 seconds' },
    query: `SELECT window, sum(v) FROM s GROUP BY window(ts, '10 seconds', '4 seconds')`,
    modes: ['append', 'update', 'complete'],
    rounds: ['9 a 1, 12 a 2', '18 a 4', '9 a 8, 3 a 16', '40 a 1'],
  },
  {
    name: 'windows with a start time',
    watermarks: { s: '1500 milliseconds' },
    query: `
      SELECT window.start, window.end, count(*) FROM s
      GROUP BY window(ts, '10 seconds', '10 seconds', '3 seconds')`,
    modes: ['append'],
    rounds: ['2.999, 3, 12.999', '14.499', '14.5'],
  },
  {
    name: 'windows without a watermark',
    query: COUNT_BY_WINDOW,
    modes: ['append', 'update', 'complete'],
    rounds: ['1, 100', '2'],
  },
  {
    name: 'windows that are not selected, with HAVING',
    watermarks: { s: '0 seconds' },
    query: `SELECT k, count(*) FROM s GROUP BY k, window(ts, '10 seconds') HAVING sum(v) > 2`,
    modes: ['append', 'update'],
    rounds: ['1 a 1, 2 b 3', '3 a 2, 4 b -2', '10 c 9'],
  },
  {
    name: 'windows in a rollup',
    watermarks: { s: '0 seconds' },
    query: `SELECT window, k, count(*) FROM s GROUP BY window(ts, '10 seconds'), ROLLUP(k)`,
    modes: ['append', 'update'],
    rounds: ['1 a, 2 b', '12 a', '3 a'],
  },
  {
    name: 'grouping by the event time',
    watermarks: { s: '5 seconds' },
    query: 'SELECT ts, count(*) FROM s GROUP BY ts',
    modes: ['append', 'update', 'complete'],
    rounds: ['0, 9.999, 10, 10.001, 15, null', '9.999, 10, 10.001, null', '30'],
  },
  {
    name: 'grouping by an event time a microsecond from the watermark',
    schema: 'micros bigint',
    query: [
      'SELECT timestamp_micros(micros) AS ts FROM s',
      { withWatermark: ['ts', '0 seconds'] },
      { as: 'events' },
      'SELECT ts, count(*) FROM events GROUP BY ts',
    ],
    modes: ['append', 'update'],
    rounds: ['9999999, 10000000, 10000001, 10000999', '9999999, 10000000, 10000001', '10001000'],
  },
  {
    name: 'grouping by a renamed event time',
    watermarks: { s: '0 seconds' },
    query: 'SELECT at, count(*) FROM (SELECT ts AS at FROM s) GROUP BY at',
    modes: ['append'],
    rounds: ['1, 1, 2', '2, 3'],
  },
  {
    name: 'grouping by a function of the event time',
    watermarks: { s: '0 seconds' },
    query: `SELECT date_trunc('minute', ts), count(*) FROM s GROUP BY 1`,
    modes: ['append', 'update'],
    rounds: ['1, 200', '2'],
  },
  {
    name: 'windows of windows',
    watermarks: { s: '2 seconds' },
    query: [
      SUM_BY_WINDOW_AND_KEY,
      { as: 'small' },
      `SELECT window, count(*), sum(total) FROM (SELECT window AS w, total FROM small)
       GROUP BY window(w, '20 seconds')`,
    ],
    modes: ['append', 'update', 'complete'],
    rounds: ['1 a 1, 2 b 2, 13 a 4', '5 a 8, 21.999 a 16', RESTART, '22 a 32', '19 a 64, 50 a 1'],
  },
  {
    name: 'windows of windows that straddle them',
    watermarks: { s: '0 seconds' },
    query: [
      SUM_BY_WINDOW_AND_KEY,
      { as: 'small' },
      `SELECT window, sum(total) FROM (SELECT window AS w, total FROM small)
       GROUP BY window(w, '15 seconds')`,
    ],
    modes: ['append'],
    rounds: ['1 a 1, 11 a 2, 21 a 4', '30 a 8'],
  },
  {
    name: 'windows of window_time',
    watermarks: { s: '0 seconds' },
    query: [
      SUM_BY_WINDOW_AND_KEY,
      { as: 'small' },
      `SELECT window, max(total), max(at) FROM (SELECT window_time(window) AS at, total FROM small)
       GROUP BY window(at, '20 seconds')`,
    ],
    modes: ['append'],
    rounds: ['1 a 1, 11 a 2, 12 b 4', '20 a 8', '45 a 1'],
  },
  {
    name: 'grouping windows by their window',
    watermarks: { s: '0 seconds' },
    settings: WITHOUT_NO_DATA_BATCHES,
    query: [
      SUM_BY_WINDOW_AND_KEY,
      { as: 'small' },
      'SELECT window, count(*), sum(total) FROM small GROUP BY window',
    ],
    modes: ['append'],
    rounds: ['1 a 1, 2 b 2, 15 a 4', '3 c 8, 25 a 16', '4 d 32', '26 a 1'],
  },
];
