import { RESTART, type Scenario } from '../support/scenario.ts';

const sessionsOf = (gap: string) =>
  `SELECT k, session_window, count(*), sum(v) FROM s GROUP BY k, session_window(ts, ${gap})`;
const FIVE_SECOND_SESSIONS = sessionsOf(`'5 seconds'`);

export const sessions: Scenario[] = [
  {
    name: 'sessions that grow and merge',
    watermarks: { s: '20 seconds' },
    query: FIVE_SECOND_SESSIONS,
    modes: ['append', 'update', 'complete'],
    rounds: [
      '1 a 1, 9 a 2, 2 b 4, 18 a 8',
      '5 a 16',
      RESTART,
      '0 b 32, 20 a 64',
      '36 c 1',
      '99 c 1',
    ],
  },
  {
    name: 'a row a millisecond before, at and after the end of a session',
    query: FIVE_SECOND_SESSIONS,
    modes: ['append', 'complete'],
    rounds: ['1 a, 1 b, 1 c, 1 d, 6 d, 6 e', '5.999 a, 6 b, 6.001 c, 1 e'],
  },
  {
    name: 'a watermark a millisecond before, at and after the end of a session',
    watermarks: { s: '0 seconds' },
    query: FIVE_SECOND_SESSIONS,
    modes: ['append'],
    rounds: ['4.999 a, 5 b, 5.001 c, 10 d', '10 a, 10 b, 10 c', '30 e'],
  },
  {
    name: 'rows behind the watermark whose own session is not',
    watermarks: { s: '0 seconds' },
    query: FIVE_SECOND_SESSIONS,
    modes: ['append', 'complete'],
    rounds: [
      '12 a 1, 16 a 1, 20 a 1',
      '14 a 2, 15 a 4, 15 b 8, 15 b 8, 15.001 c 16',
      '40 a 1, 14 d 1',
    ],
  },
  {
    name: 'a session that grows in the batch that would have closed it',
    watermarks: { s: '0 seconds' },
    settings: { 'spark.sql.streaming.noDataMicroBatches.enabled': 'false' },
    query: FIVE_SECOND_SESSIONS,
    modes: ['append'],
    rounds: ['1 a 1, 1 b 1, 8 c 1', '4 a 2, 2 b 2, 2 d 2', '3 b 4, 20 c 1', '21 c 1'],
  },
  {
    name: 'sessions with null keys, null times and empty batches',
    watermarks: { s: '0 seconds' },
    query: FIVE_SECOND_SESSIONS,
    modes: ['append', 'complete'],
    rounds: ['', '-20 a 1, 1 null 1, null a 2', '2 null 4, 20 a 1'],
  },
  {
    name: 'sessions with a gap from each row',
    watermarks: { s: '10 seconds' },
    query: sessionsOf(`concat(v, ' seconds')`),
    modes: ['append', 'complete'],
    rounds: ['1 a 2, 5 a 2, 9 a 2, 1 b 0, 1 c -1, 1 d null', '2 a 20, 3 b 1', '15 a 1', '40 e 1'],
  },
  {
    name: 'sessions with many functions',
    watermarks: { s: '10 seconds' },
    query: `
      SELECT session_window.end, avg(v), min(ts), sort_array(collect_list(v)), round(stddev(v), 9)
      FROM s GROUP BY session_window(ts, '5 seconds'), k, v > 0`,
    modes: ['append'],
    rounds: ['1 a 1, 9 a 2, 9 a -1', '5 a 6', '40 b 1'],
  },
  {
    name: 'sessions without a key',
    watermarks: { s: '0 seconds' },
    query: `SELECT session_window, count(*) FROM s GROUP BY session_window(ts, '5 seconds')`,
    modes: ['append', 'complete'],
    rounds: ['1, 2', '20'],
  },
  {
    name: 'windows of sessions',
    watermarks: { s: '0 seconds' },
    query: [
      `SELECT session_window, count(*) AS n FROM s GROUP BY k, session_window(ts, '5 seconds')`,
      { as: 'visits' },
      `SELECT window, count(*), sum(n) FROM visits GROUP BY window(session_window, '10 seconds')`,
    ],
    modes: ['append'],
    rounds: ['1 a, 5 a, 2 b, 6 c', '10 d', '30 a'],
  },
];
