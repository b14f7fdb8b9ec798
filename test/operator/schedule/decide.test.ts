import { describe, expect, test } from 'vitest';
import type { ApplicationState } from '../../../operator/api/application.ts';
import { decide, type Observation } from '../../../operator/schedule/decide.ts';
import { nextRunAfter } from '../../../operator/schedule/timetable.ts';
import { identity } from '../support/kinds.ts';
import { DEFAULTS, MAIN } from '../support/stand-in-cluster.ts';

const NOON = '2027-03-01T12:00:00Z';
const NOON_RUN = `hourly-${Date.parse(NOON) / 1000}`;

const run = (name: string, state?: ApplicationState) => ({
  metadata: identity(name),
  spec: { mainApplicationFile: MAIN },
  status: state && { applicationState: { state } },
});

/** Decides for an hourly schedule whose next run is due at noon. */
function at(time: string, spec: object = {}, runs: Observation['runs'] = [], refusal?: string) {
  const schedule = {
    metadata: identity('hourly'),
    spec: { schedule: '0 * * * *', template: { mainApplicationFile: MAIN }, ...spec },
    status: { observedSchedule: '0 * * * *', nextRun: NOON },
  };
  const now = Date.parse(`2027-03-01T${time}Z`);
  const { start, remove, ...rest } = decide({ schedule, runs, refusal, defaults: DEFAULTS, now });
  return {
    ...rest,
    start: start?.metadata?.name,
    remove: remove?.map((each) => each.metadata.name),
  };
}

test('a run starts when it is due, and not before', () => {
  expect(at('11:59:59')).toMatchObject({ start: undefined, wakeAt: Date.parse(NOON) });
  expect(at('12:00:00')).toMatchObject({
    start: NOON_RUN,
    status: { lastRunName: NOON_RUN, nextRun: '2027-03-01T13:00:00Z' },
  });
});

test('one run makes up for all that were missed', () => {
  expect(at('17:30')).toMatchObject({
    start: NOON_RUN,
    status: { nextRun: '2027-03-01T18:00:00Z' },
  });
});

test('a run that exists already is recorded, not repeated, replaced or pruned', () => {
  for (const state of ['RUNNING', 'COMPLETED'] as const) {
    const spec = { concurrencyPolicy: 'Replace', successfulRunHistoryLimit: 0 };
    expect(at('12:01', spec, [run(NOON_RUN, state)])).toMatchObject({
      start: undefined,
      remove: [],
      status: { lastRunName: NOON_RUN },
    });
  }
});

test.for([
  ['Allow', NOON_RUN, []],
  ['Forbid', undefined, []],
  ['Replace', undefined, ['hourly-1']],
])('%s, while another run is going', ([concurrencyPolicy, start, remove]) => {
  const going = at('12:00', { concurrencyPolicy }, [run('hourly-1', 'RUNNING')]);
  expect(going).toMatchObject({ start, remove });
  if (!start)
    expect(going.status).toMatchObject({
      nextRun: NOON,
      reason: expect.stringContaining('hourly-1'),
    });
  expect(at('12:05', { concurrencyPolicy }, [run('hourly-1', 'FAILED')]).start).toBe(NOON_RUN);
});

test('a suspended schedule has no next run, and a changed one starts afresh', () => {
  const suspended = at('12:00', { suspend: true });
  expect([suspended.start, suspended.status.nextRun]).toEqual([undefined, undefined]);
  expect(at('12:10', { schedule: '30 * * * *' })).toMatchObject({
    start: undefined,
    status: { nextRun: '2027-03-01T12:30:00Z' },
  });
});

test('history keeps the newest runs of each outcome', () => {
  const states = ['COMPLETED', 'FAILED', 'COMPLETED', 'COMPLETED', 'FAILED', 'RUNNING'] as const;
  const runs = states.map((state, index) => run(`hourly-${index}`, state));
  expect(at('11:30', { successfulRunHistoryLimit: 2 }, runs)).toMatchObject({
    remove: ['hourly-0', 'hourly-1'],
    status: { pastSuccessfulRunNames: ['hourly-3', 'hourly-2'], pastFailedRunNames: ['hourly-4'] },
  });
});

test('a refused run stays due, and says why', () => {
  expect(at('12:00', {}, [], 'exceeded quota')).toMatchObject({
    start: undefined,
    status: { nextRun: NOON, reason: expect.stringContaining('exceeded quota') },
  });
});

test('a template that cannot run is reported before it is due', () => {
  const template = { mainApplicationFile: MAIN, driver: { memory: '1k' } };
  expect(at('11:00', { template }).status).toMatchObject({
    scheduleState: 'FailedValidation',
    reason: 'spark.driver.memory is "1k", but must be at least 32m.',
  });
});

describe('the timetable', () => {
  const next = (schedule: string, timeZone?: string, after = NOON) =>
    new Date(nextRunAfter(Date.parse(after), { schedule, timeZone })).toISOString().slice(0, 16);

  test.for([
    ['@daily', undefined, '2027-03-02T00:00'],
    ['@every 1h30m', undefined, '2027-03-01T13:30'],
    ['0 9 * * MON', 'Local', '2027-03-08T09:00'],
    ['0 9 * * *', 'Asia/Kolkata', '2027-03-02T03:30'],
    ['CRON_TZ=America/New_York 0 9 * * *', 'Asia/Kolkata', '2027-03-01T14:00'],
  ] as const)('%s in %s', ([schedule, zone, expected]) =>
    expect(next(schedule, zone)).toBe(expected),
  );

  test('runs once on the nights when clocks change', () => {
    // There is no 02:30 in that spring night, so the run comes as the clocks jump to 03:00.
    expect(next('30 2 * * *', 'Europe/Paris', '2027-03-27T12:00Z')).toBe('2027-03-28T01:00');
    expect(next('30 2 * * *', 'Europe/Paris', '2027-03-28T01:00Z')).toBe('2027-03-29T00:30');
    const first = next('30 2 * * *', 'Europe/Paris', '2027-10-30T12:00Z');
    expect(first).toMatch(/^2027-10-31/);
    expect(next('30 2 * * *', 'Europe/Paris', `${first}Z`)).toBe('2027-11-01T01:30');
  });

  test.for([
    ['0 9 * * *', 'Mars/Olympus', 'time zone "Mars/Olympus" is unknown'],
    ['0 0 30 2 *', undefined, 'no date matches'],
    ['@every 0s', undefined, 'from a second to a year'],
    ['@fortnightly', undefined, 'is not valid'],
  ] as const)('refuses %s in %s', ([schedule, zone, message]) =>
    expect(() => next(schedule, zone)).toThrow(message),
  );
});
