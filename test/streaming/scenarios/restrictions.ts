import type { OutputMode, Scenario, Step } from '../support/scenario.ts';

const COUNTS = '(SELECT k, count(*) AS n FROM s GROUP BY k)';
const WINDOWS = `(SELECT window, k, count(*) AS n FROM s GROUP BY window(ts, '10 seconds'), k)`;
const TABLE = `(SELECT 'a' AS k)`;
const WITHIN_5_SECONDS = `s.k = t.k AND t.ts BETWEEN s.ts AND s.ts + INTERVAL 5 SECONDS`;

const MAP_GROUPS: Step = { mapGroupsWithState: 'countUntilZero' };
const APPEND_GROUPS: Step = { flatMapGroupsWithState: 'newHighs', outputMode: 'append' };
const UPDATE_GROUPS: Step = { flatMapGroupsWithState: 'newHighs', outputMode: 'update' };

const asEvents = (view: string): Step[] => [
  { as: view },
  `SELECT timestamp_seconds(n) AS ts, k, int(n) AS v FROM ${view}`,
];

/** Spark accepts some of these, so each has input. */
function trying(name: string, query: Scenario['query'], ...modes: OutputMode[]): Scenario {
  const rounds = [
    { s: '1 a 1, 2 b 2', t: '3 a 3' },
    { s: '21 a 4', t: '22 c 5' },
  ];
  return { name, query, modes, rounds };
}

/** Kindling refuses it at the start, in every mode. */
function refused(scenario: Scenario, reason: string): Scenario {
  return {
    ...scenario,
    knownDifference: Object.fromEntries(scenario.modes.map((mode) => [mode, reason])),
  };
}

const FAILS_LATER = 'Spark fails too, once the watermark has moved.';

function watermarked(scenario: Scenario): Scenario {
  return { ...scenario, watermarks: { s: '0 seconds', t: '0 seconds' } };
}

export const restrictions: Scenario[] = [
  trying('no aggregate', 'SELECT * FROM s', 'complete'),
  trying('no stream', 'SELECT 1', 'append'),
  trying('a sort without an aggregate', 'SELECT * FROM s ORDER BY v', 'append', 'update'),
  trying('a sort within partitions', 'SELECT * FROM s SORT BY v', 'append'),
  trying(
    'a sort below an aggregate',
    'SELECT max(v) FROM (FROM s SELECT * ORDER BY v)',
    'complete',
  ),
  trying('a repartition', 'SELECT * FROM s DISTRIBUTE BY k', 'append'),
  trying('an offset', 'SELECT * FROM s OFFSET 1', 'append'),
  trying('a sample', 'SELECT * FROM s TABLESAMPLE (100 PERCENT)', 'append'),
  trying('a distinct count', 'SELECT count(DISTINCT k) FROM s', 'complete'),
  trying('a distinct maximum', 'SELECT k, max(DISTINCT v) FROM s GROUP BY k', 'update'),
  trying('a window function', 'SELECT rank() OVER (PARTITION BY k ORDER BY ts) FROM s', 'append'),
  trying(
    'a window function of an aggregate',
    `SELECT k, sum(n) OVER () FROM ${COUNTS}`,
    'complete',
  ),
  trying(
    'an aggregate of an aggregate',
    `SELECT max(n) FROM ${COUNTS}`,
    'append',
    'update',
    'complete',
  ),
  trying('DISTINCT of an aggregate', `SELECT DISTINCT n FROM ${COUNTS}`, 'update', 'complete'),
  trying('a union of a stream and a table', `SELECT k FROM s UNION ALL ${TABLE}`, 'append'),
  trying(
    'a union of an aggregate and a stream',
    `${COUNTS} UNION ALL SELECT k, v FROM t`,
    'update',
    'complete',
  ),
  refused(
    trying('a stream EXCEPT a table', `SELECT k FROM s EXCEPT ${TABLE}`, 'append', 'update'),
    'An anti join does this.',
  ),
  trying('a table EXCEPT a stream', `${TABLE} EXCEPT SELECT k FROM s`, 'append'),
  trying('a stream INTERSECT a table', `SELECT k FROM s INTERSECT ${TABLE}`, 'append'),
  trying('a stream INTERSECT a stream', 'SELECT k FROM s INTERSECT SELECT k FROM t', 'append'),
  trying('a stream in a subquery', 'SELECT * FROM s WHERE k IN (SELECT k FROM t)', 'append'),
  trying('a stream in a scalar subquery', 'SELECT (SELECT max(v) FROM t) FROM s', 'append'),
  trying(
    'a stream in a common table expression',
    'WITH u AS (SELECT v FROM s) SELECT * FROM u',
    'append',
  ),
  trying('monotonically_increasing_id', 'SELECT monotonically_increasing_id() FROM s', 'append'),
  trying('a cross join of streams', 'SELECT * FROM s CROSS JOIN t', 'append'),
  trying('a join of streams without equal keys', 'SELECT * FROM s JOIN t ON s.v < t.v', 'append'),
  trying(
    'a left join without watermarks',
    `SELECT * FROM s LEFT JOIN t ON ${WITHIN_5_SECONDS}`,
    'append',
  ),
  trying('a semi join without watermarks', 'SELECT * FROM s LEFT SEMI JOIN t USING (k)', 'append'),
  trying(
    'a join of an aggregate and a stream',
    `SELECT * FROM ${COUNTS} JOIN t USING (k)`,
    'update',
    'complete',
  ),
  trying(
    'an aggregate of a join of streams',
    'SELECT k, count(*) FROM s JOIN t USING (k) GROUP BY k',
    'update',
    'complete',
  ),
  trying(
    'dropDuplicatesWithinWatermark without one',
    [{ dropDuplicatesWithinWatermark: ['k'] }],
    'append',
  ),
  {
    ...trying(
      'dropDuplicates after an aggregate',
      [`SELECT n FROM ${COUNTS}`, { dropDuplicates: ['n'] }],
      'update',
      'complete',
    ),
    knownDifference: { complete: 'Refused: the result would lack the rows of earlier batches.' },
  },
  trying('a watermark on a string', [{ withWatermark: ['k', '1 second'] }], 'append'),
  trying('a watermark on a missing column', [{ withWatermark: ['time', '1 second'] }], 'append'),
  trying('a negative delay', [{ withWatermark: ['ts', '-1 second'] }], 'append'),
  trying('a delay that is not an interval', [{ withWatermark: ['ts', 'soon'] }], 'append'),
  trying(
    'a watermark on a timestamp without a zone',
    ['SELECT CAST(ts AS timestamp_ntz) AS ts FROM s', { withWatermark: ['ts', '1 second'] }],
    'append',
  ),
  trying('mapGroupsWithState twice', [MAP_GROUPS, ...asEvents('u'), MAP_GROUPS], 'update'),
  trying('appending groups twice', [APPEND_GROUPS, ...asEvents('u'), APPEND_GROUPS], 'append'),
  trying('updating groups twice', [UPDATE_GROUPS, ...asEvents('u'), UPDATE_GROUPS], 'update'),
  trying('both kinds of group state', [APPEND_GROUPS, ...asEvents('u'), MAP_GROUPS], 'update'),
  trying('mapGroupsWithState after an aggregate', [COUNTS, ...asEvents('u'), MAP_GROUPS], 'update'),
  trying(
    'appending groups after an aggregate',
    [COUNTS, ...asEvents('u'), APPEND_GROUPS],
    'update',
  ),
  trying(
    'an aggregate after mapGroupsWithState',
    [MAP_GROUPS, { as: 'u' }, 'SELECT max(n) FROM u'],
    'update',
  ),
  trying(
    'an aggregate after updating groups',
    [UPDATE_GROUPS, { as: 'u' }, 'SELECT max(n) FROM u'],
    'update',
  ),
  ...[
    trying(
      'a left join without a bound on time',
      'SELECT * FROM s LEFT JOIN t USING (k)',
      'append',
    ),
    trying(
      'a left join that bounds the wrong side',
      'SELECT * FROM s LEFT JOIN t ON s.k = t.k AND t.ts >= s.ts',
      'append',
    ),
    trying(
      'a left join with a bound in months',
      'SELECT * FROM s LEFT JOIN t ON s.k = t.k AND t.ts <= s.ts + INTERVAL 1 MONTH',
      'append',
    ),
    trying(
      'a left join with a bound under OR',
      'SELECT * FROM s LEFT JOIN t ON s.k = t.k AND (t.ts <= s.ts OR s.v = 1)',
      'append',
    ),
    trying(
      'an anti join of streams',
      `SELECT * FROM s LEFT ANTI JOIN t ON ${WITHIN_5_SECONDS}`,
      'append',
    ),
    trying(
      'windows of a join that keeps two event times',
      `SELECT count(*) FROM s JOIN t ON ${WITHIN_5_SECONDS} GROUP BY window(s.ts, '10 seconds')`,
      'append',
    ),
    trying(
      'dropDuplicates of a join that keeps two event times',
      [`SELECT s.ts AS a, t.ts AS b FROM s JOIN t ON ${WITHIN_5_SECONDS}`, { dropDuplicates: [] }],
      'append',
    ),
    trying(
      'two windows in one aggregate',
      `SELECT count(*) FROM s GROUP BY window(ts, '10 seconds'), window(ts, '5 seconds')`,
      'append',
    ),
    trying('sorted windows', `SELECT * FROM ${WINDOWS} ORDER BY n`, 'append'),
    trying('a keyed aggregate of windows', `SELECT k, sum(n) FROM ${WINDOWS} GROUP BY k`, 'append'),
    refused(
      trying(
        'a second watermark',
        [{ withWatermark: ['ts', '5 seconds'] }, { dropDuplicates: ['ts'] }],
        'append',
      ),
      FAILS_LATER,
    ),
    refused(
      trying(
        'a second watermark after windows',
        [
          `SELECT window.end AS ts FROM ${WINDOWS}`,
          { withWatermark: ['ts', '5 seconds'] },
          { dropDuplicates: ['ts'] },
        ],
        'append',
      ),
      FAILS_LATER,
    ),
    trying('appending groups after windows', [WINDOWS, ...asEvents('u'), APPEND_GROUPS], 'append'),
  ].map(watermarked),
];
