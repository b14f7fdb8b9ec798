import { expect, test } from 'vitest';
import { LABELS } from '../../common/kubernetes/names.ts';
import type { Stored } from '../../common/kubernetes/objects.ts';
import { API_VERSION, type SparkApplication } from '../../operator/api/application.ts';
import type { ScheduledSparkApplication, ScheduleSpec } from '../../operator/api/schedule.ts';
import { waitFor } from './harness/index.ts';
import { specOf, type Release } from './support/release.ts';
import { eventually, useRelease } from './support/use-release.ts';

let release: Release;
useRelease('schedule', {}, (installed) => (release = installed));

function apply(name: string, spec: ScheduleSpec) {
  const kind = 'ScheduledSparkApplication';
  return release.jobs.apply({ apiVersion: API_VERSION, kind, metadata: { name }, spec });
}

async function statusOf(name: string) {
  return (await release.jobs.get<ScheduledSparkApplication>('skapp', name)).status ?? {};
}

async function runsOf(name: string): Promise<string[]> {
  const selector = `${LABELS.scheduleName}=${name}`;
  const runs = await release.jobs.list<Stored<SparkApplication>>('sparkapp', selector);
  return runs.map(({ metadata }) => metadata.name);
}

const firstRunOf = (name: string) => waitFor('a run', async () => (await runsOf(name))[0]);

test('a cron expression is read in its time zone, and can be corrected', async () => {
  const template = specOf('greet.ts');
  await apply('daily', { schedule: '0 25 * * *', timeZone: 'Asia/Kolkata', template });
  expect(await release.event('daily', 'InvalidSpec')).toContain('"0 25 * * *" is not valid');
  await release.edit('daily', { schedule: '0 9 * * *' }, 'skapp');
  await release.jobs.kubectl(['wait', '--for=condition=Ready', 'skapp/daily', '--timeout=2m']);
  expect((await statusOf('daily')).nextRun).toMatch(/T03:30:00Z$/);
  await expect(apply('wrong', { schedule: 'daily', template })).rejects.toThrow('spec.schedule');
});

test('Allow overlaps runs, and deleting the schedule removes them', async () => {
  await apply('allow', { schedule: '@every 4s', template: specOf('wait.ts') });
  const runs = await waitFor('two runs', async () => {
    const names = await runsOf('allow');
    return names.length >= 2 && names;
  });
  await release.edit('allow', { suspend: true }, 'skapp');
  for (const run of runs) await release.reaches(run, 'RUNNING');
  await release.jobs.kubectl(['delete', 'skapp', 'allow']);
  await eventually(() => release.jobs.list('sparkapp,pods')).toEqual([]);
});

test('Forbid holds a run until the last has ended', async () => {
  const template = specOf('wait.ts');
  await apply('forbid', { schedule: '@every 1s', concurrencyPolicy: 'Forbid', template });
  const first = await firstRunOf('forbid');
  expect(await release.event('forbid', 'RunDelayed')).toContain(`waits for ${first} to end`);
  expect(await runsOf('forbid')).toEqual([first]);
  await release.open(first, 'end');
  await eventually(() => runsOf('forbid')).toHaveLength(2);
  await release.reaches(first, 'COMPLETED');
});

test('Replace stops the last run before it starts the next', async () => {
  const template = specOf('wait.ts');
  await apply('replace', { schedule: '@every 8s', concurrencyPolicy: 'Replace', template });
  const first = await firstRunOf('replace');
  await waitFor('another run', async () => (await runsOf('replace')).some((run) => run !== first));
  expect(await runsOf('replace')).not.toContain(first);
  expect(await release.objectsOf(first)).toEqual([]);
});

test('history keeps the newest runs, and a suspended schedule has no next one', async () => {
  await apply('history', {
    schedule: '@every 1s',
    concurrencyPolicy: 'Forbid',
    successfulRunHistoryLimit: 2,
    template: specOf('greet.ts'),
  });
  const first = await firstRunOf('history');
  await eventually(() => runsOf('history')).not.toContain(first);
  await release.edit('history', { suspend: true }, 'skapp');
  await eventually(() => statusOf('history')).toMatchObject({ observedGeneration: 2 });
  const { lastRunName, nextRun } = await statusOf('history');
  expect(nextRun).toBeUndefined();
  await release.reaches(lastRunName!, 'COMPLETED');
  await eventually(() => runsOf('history')).toEqual([expect.any(String), lastRunName]);
  const newestFirst = (await runsOf('history')).toReversed();
  await eventually(() => statusOf('history')).toMatchObject({
    pastSuccessfulRunNames: newestFirst,
  });
});
