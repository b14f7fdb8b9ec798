import { describe, expect, test } from 'vitest';
import { waitFor } from './harness/index.ts';
import { specOf, type Release } from './support/release.ts';
import { eventually, useRelease } from './support/use-release.ts';

let release: Release;
useRelease('lifecycle', {}, (installed) => (release = installed));

test('an application completes, and kubectl can wait for it and show it', async () => {
  await release.apply('greet', specOf('greet.ts', { arguments: ['Ada', 'Grace'] }));
  await release.jobs.kubectl(['wait', '--for=condition=Complete', 'kapp/greet', '--timeout=2m']);
  expect(await release.log('greet')).toBe('Hello, Ada and Grace\n');
  expect(await release.jobs.kubectl(['get', 'sparkapp'])).toMatch(
    /^NAME +STATUS +REASON +ATTEMPTS .*\ngreet +COMPLETED +1 /,
  );
  await release.event('greet', 'SparkApplicationCompleted');
  await eventually(() => release.objectsOf('greet')).toEqual(['pod/greet-driver']);
});

test("a failure is retried as often as allowed, and carries the program's own error", async () => {
  const restartPolicy = {
    type: 'OnFailure',
    onFailureRetries: 1,
    onFailureRetryInterval: 1,
  } as const;
  await release.apply('throw', specOf('throw.ts', { restartPolicy }));
  await release.jobs.kubectl(['wait', '--for=condition=Failed', 'kapp/throw', '--timeout=2m']);
  const status = await release.status('throw');
  expect(status).toMatchObject({ executionAttempts: 2, driverInfo: { exitCode: 1 } });
  expect(status.applicationState?.errorMessage).toMatch(
    /RangeError: No more than 3 kilns\n.*throw\.ts:2/,
  );
  expect(await release.driversEver('throw')).toBe(2);
});

test('Always runs again after a success', async () => {
  const restartPolicy = { type: 'Always', onFailureRetryInterval: 1 } as const;
  await release.apply('again', specOf('greet.ts', { restartPolicy }));
  const status = await release.status('again', (now) => (now.executionAttempts ?? 0) >= 2);
  expect(status.lastFailure).toBeUndefined();
});

test('a change of spec reruns, and so do suspending and resuming', async () => {
  await release.apply('edit', specOf('wait.ts', { arguments: ['one'] }));
  await release.arrivals('edit', 'end');
  await release.apply('edit', specOf('wait.ts', { arguments: ['two'] }));
  expect(await release.reaches('edit', 'RUNNING')).toMatchObject({ observedGeneration: 2 });
  await release.arrivals('edit', 'end');
  expect(await release.log('edit')).toBe('Started with two\n');

  await release.edit('edit', { suspend: true });
  await release.jobs.kubectl(['wait', '--for=condition=Suspended', 'kapp/edit', '--timeout=2m']);
  await eventually(() => release.objectsOf('edit')).toEqual([]);

  await release.edit('edit', { suspend: false });
  await release.open('edit', 'end');
  await release.reaches('edit', 'COMPLETED');
  expect(await release.driversEver('edit')).toBe(3);
});

test('the time to live deletes an application that has ended', async () => {
  await release.apply('brief', specOf('greet.ts', { timeToLiveSeconds: 1 }));
  await release.event('brief', 'SparkApplicationCompleted');
  await waitFor('its deletion', async () => (await release.jobs.list('sparkapp')).length === 0);
  await eventually(() => release.objectsOf('brief')).toEqual([]);
});

test('a deleted driver fails its application', async () => {
  await release.apply('robbed', specOf('wait.ts'));
  await release.reaches('robbed', 'RUNNING');
  await release.jobs.kubectl(['delete', 'pod', 'robbed-driver']);
  await release.reaches('robbed', 'FAILED', /^Deleted$/);
  await eventually(() => release.objectsOf('robbed')).toEqual([]);
});

describe('the status names the cause', () => {
  const impatient = { 'spark.kindling.kubernetes.startTimeout': '10s' };

  test.for([
    ['image', { image: 'kindling:typo', sparkConf: impatient }, /ImagePull/, 'kindling:typo'],
    [
      'mount',
      { mainApplicationFile: 'configmap://typo/job.ts', sparkConf: impatient },
      /FailedMount/,
      'typo',
    ],
    ['file', { mainApplicationFile: 'configmap://programs/typo.ts' }, /Error/, 'no such file'],
    ['root', { driver: { securityContext: { runAsUser: 0 } } }, /Refused/, 'violates PodSecurity'],
    [
      'account',
      { driver: { serviceAccount: 'typo' } },
      /Refused/,
      'serviceaccount "typo" not found',
    ],
    ['template', { driver: { template: { spec: { hostnme: 'a' } } } }, /Refused/, 'hostnme'],
    ['setting', { sparkConf: { 'spark.executor.cores': 'two' } }, /InvalidSpec/, 'is "two"'],
  ] as const)('of a wrong %s', async ([name, fields, reason, words]) => {
    await release.apply(name, specOf('greet.ts', fields as object));
    const { applicationState } = await release.reaches(name, 'FAILED', reason);
    expect(applicationState?.errorMessage).toContain(words);
    expect(await release.event(name, 'SparkApplicationFailed')).toContain(words);
  });

  test('of a driver that no node suits', async () => {
    await release.apply('picky', specOf('greet.ts', { nodeSelector: { planet: 'mars' } }));
    const { applicationState } = await release.reaches('picky', 'SUBMITTED', /Unschedulable/);
    expect(applicationState?.errorMessage).toContain("didn't match Pod's node affinity/selector");
  });

  test('of a full quota, which it outwaits', async () => {
    await release.limit({ pods: '0' });
    await release.apply('queued', specOf('greet.ts'));
    await release.reaches('queued', 'SUBMISSION_FAILED', /QuotaExceeded/);
    expect(await release.event('queued', 'QuotaExceeded')).toContain('exceeded quota: team');
    await release.liftLimit();
    expect(await release.reaches('queued', 'COMPLETED')).toMatchObject({ executionAttempts: 1 });
  });

  test('of a driver over its memory limit', async () => {
    const driver = { memory: '128Mi', memoryOverhead: '192Mi' };
    await release.apply('hoard', specOf('hoard.ts', { arguments: ['driver'], driver }));
    const { applicationState } = await release.reaches('hoard', 'FAILED', /^OOMKilled$/);
    expect(applicationState?.errorMessage).toContain('at its memory limit of 320Mi');
  });
});

test.for([
  [{ type: 'Scala' }, 'has no JVM'],
  [{ mainApplicationFile: 'job.ts' }, 'spec.mainApplicationFile'],
  [{ driver: { memory: 'lots' } }, 'spec.driver.memory'],
  [{ driver: { coreLimit: '2 cores' } }, 'spec.driver.coreLimit'],
  [{ executor: { instances: 0 } }, 'spec.executor.instances'],
  [{ executor: { instnces: 2 } }, 'unknown field "spec.executor.instnces"'],
  [{ restartPolicy: { type: 'Sometimes' } }, 'supported values: "Never", "OnFailure", "Always"'],
  [{ dynamicAllocation: { minExecutors: 3, maxExecutors: 2 } }, 'must not exceed maxExecutors'],
] as const)('kubectl apply refuses %j', async ([fields, words]) => {
  await expect(release.apply('wrong', specOf('greet.ts', fields as object))).rejects.toThrow(words);
});
