import { RESTART, type Scenario, type Step } from '../support/scenario.ts';
import type { FunctionName } from '../support/stateful-functions.ts';

const NO_DELAY = { s: '0 seconds' };

function timingOut(name: FunctionName): Step[] {
  return [{ mapGroupsWithState: name, timeout: 'EventTimeTimeout' }];
}

const NEW_HIGHS: Step = { flatMapGroupsWithState: 'newHighs', outputMode: 'append' };
const HIGH_ROUNDS = ['1 a 2, 2 a 3, 3 b 0', '4 a 1', RESTART, '5 a 4, 6 b 1'];

export const groupState: Scenario[] = [
  {
    name: 'mapGroupsWithState',
    query: [{ mapGroupsWithState: 'countUntilZero' }],
    modes: ['append', 'update', 'complete'],
    rounds: ['1 a 1, 2 a 1, 3 null 1, 4 b 0', '', '5 a 0, 6 null 1', RESTART, '7 a 1, 8 null 1'],
  },
  {
    name: 'flatMapGroupsWithState that appends',
    query: [NEW_HIGHS],
    modes: ['append', 'update', 'complete'],
    rounds: HIGH_ROUNDS,
  },
  {
    name: 'flatMapGroupsWithState that updates',
    query: [{ flatMapGroupsWithState: 'newHighs', outputMode: 'update' }],
    modes: ['append', 'update'],
    rounds: HIGH_ROUNDS,
  },
  {
    name: 'flatMapGroupsWithState, then an aggregate',
    query: [NEW_HIGHS, { as: 'highs' }, 'SELECT k, count(*) FROM highs GROUP BY k'],
    modes: ['append', 'update', 'complete'],
    rounds: HIGH_ROUNDS,
  },
  {
    name: 'dropDuplicates, then mapGroupsWithState',
    query: [{ dropDuplicates: ['k', 'v'] }, { mapGroupsWithState: 'countUntilZero' }],
    modes: ['update'],
    rounds: ['1 a 1, 2 a 1', '3 a 1', '4 a 2'],
  },
  {
    name: 'late rows without a timeout',
    watermarks: NO_DELAY,
    query: [{ mapGroupsWithState: 'countAndReport' }],
    modes: ['update'],
    rounds: ['20 a 1', '1 a 1', '2 b 1'],
  },
  {
    name: 'late rows with a timeout',
    watermarks: NO_DELAY,
    query: timingOut('countAndReport'),
    modes: ['update'],
    rounds: ['0 a 1, 20 a 1', '19.999 b 1, 20 c 1, 20.001 d 1, null e 1'],
  },
  {
    name: 'a watermark a millisecond before, at and after a timeout',
    watermarks: NO_DELAY,
    query: timingOut('expireWhenIdle'),
    modes: ['update'],
    rounds: ['4.999 a 1, 5 b 1, 5.001 c 1, 10 d 1', RESTART, '10.001 d 1', '11 a 1, 30 e 1'],
  },
  {
    name: 'flatMapGroupsWithState with timeouts',
    watermarks: { s: '2 seconds' },
    query: [
      {
        flatMapGroupsWithState: 'expireWhenIdle',
        outputMode: 'append',
        timeout: 'EventTimeTimeout',
      },
    ],
    modes: ['append'],
    rounds: ['1 a 1, 2 null 1', '5 a 1', '10 b 1', '20 b 1'],
  },
  {
    name: 'rows for a key in the batch that would have timed it out',
    watermarks: NO_DELAY,
    settings: { 'spark.sql.streaming.noDataMicroBatches.enabled': 'false' },
    query: timingOut('expireWhenIdle'),
    modes: ['update'],
    rounds: ['1 a 1, 1 b 1, 20 c 1', '16 a 1', '1 b 1'],
  },
  {
    name: 'each call clears the timeout',
    watermarks: NO_DELAY,
    query: timingOut('timeOutOnce'),
    modes: ['update'],
    rounds: ['1 a 1, 1 b 1', '2 a 1', '20 c 1', '40 c 1'],
  },
  {
    name: 'a timeout set while timing out',
    watermarks: NO_DELAY,
    query: timingOut('keepTimingOut'),
    modes: ['update'],
    rounds: ['1 a 1', '6 b 1', '30 c 1'],
  },
  {
    name: 'a timeout without state, at and before the watermark',
    watermarks: NO_DELAY,
    query: timingOut('timeOutAtValue'),
    modes: ['update'],
    rounds: ['10 a 5000', '11 b 10000', '12 c 10999'],
    knownDifference: { update: 'Spark keeps an empty row for ever for a key that has timed out.' },
  },
  {
    name: 'a timeout that is not positive',
    watermarks: NO_DELAY,
    query: timingOut('timeOutAtValue'),
    modes: ['update'],
    rounds: ['1 a 0'],
  },
  {
    name: 'an event-time timeout without a watermark',
    query: timingOut('expireWhenIdle'),
    modes: ['update'],
    rounds: ['1 a 1'],
  },
  {
    name: 'a duration with an event-time timeout',
    watermarks: NO_DELAY,
    query: timingOut('setDuration'),
    modes: ['update'],
    rounds: ['1 a 1'],
  },
  {
    name: 'a timestamp without a timeout',
    watermarks: NO_DELAY,
    query: [{ mapGroupsWithState: 'expireWhenIdle' }],
    modes: ['update'],
    rounds: ['1 a 1'],
  },
  {
    name: 'reading the watermark without one',
    query: [{ mapGroupsWithState: 'countAndReport' }],
    modes: ['update'],
    rounds: ['1 a 1'],
  },
  {
    name: 'reading state that is not there',
    query: [{ mapGroupsWithState: 'readState' }],
    modes: ['update'],
    rounds: ['1 a 1'],
  },
];
