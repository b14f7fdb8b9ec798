import { expect, onTestFinished, test } from 'vitest';
import { ApiError } from '../../../../common/kubernetes/api-error.ts';
import { parseReport } from '../../../../common/kubernetes/driver-report.ts';
import type { BackendContext } from '../../../../driver/cluster/backend.ts';
import { createKubernetesBackend } from '../../../../driver/cluster/kubernetes/backend.ts';
import { PodBackend } from '../../../../driver/cluster/kubernetes/pod-backend.ts';
import {
  exited,
  oomKilled,
  preempted,
  running,
  waiting,
} from '../../../operator/support/pod-statuses.ts';
import { eventually, standInCluster } from '../../../operator/support/stand-in-cluster.ts';

/** A backend for the driver of an application that a real operator submitted. */
async function driverOf(spec: object = {}) {
  const cluster = await standInCluster();
  const { api, store } = cluster;
  cluster.startOperator();
  cluster.apply('pi', spec);
  await cluster.setDriver('pi', running);
  const { stringData } = store.list('secrets')[0]!;

  const exits = new Map<string, object[]>();
  const context = {
    settings: JSON.parse(stringData['launch.json']!).settings,
    appId: 'app',
    token: 'token',
    driverAddress: '127.0.0.1:7078',
    cores: 2,
    memory: 2 ** 30,
    onExit: (id: string, exit: object) => exits.set(id, [...(exits.get(id) ?? []), exit]),
  };
  const template = JSON.parse(stringData['executor-pod.json']!);
  const backend = new PodBackend(context, api.client(), store.get('pods', 'pi-driver')!, template);
  const executors = () => store.list('pods').filter((pod) => pod.metadata.name !== 'pi-driver');
  onTestFinished(async () => {
    store.podsLinger = false;
    for (const { metadata } of executors()) store.remove('pods', metadata.name);
    await backend.stop();
  });

  return {
    ...cluster,
    backend,
    exits,
    executors,
    exitOf: (id: string) => eventually(() => exits.get(id)![0]),
    /** Adds an executor, puts its pod in a state, and resolves with the pod's name. */
    async add(id: string, patch: object = {}) {
      backend.add(id);
      const { name } = await eventually(
        () => executors().find(({ metadata }) => metadata.labels['spark-exec-id'] === id)!.metadata,
      );
      store.patch('pods', name, patch);
      return name;
    },
  };
}

test("an executor's pod belongs to the driver and knows how to reach it", async () => {
  const { add, store } = await driverOf({ executor: { coreRequest: '500m' } });
  const { metadata, spec } = store.get('pods', await add('1'))!;
  const { args, env, resources } = spec.containers[0]!;
  expect(metadata.ownerReferences[0]!.uid).toBe(store.get('pods', 'pi-driver')!.metadata.uid);
  expect(args).toEqual(['executor']);
  expect(resources).toEqual({
    requests: { cpu: '500m', memory: '1408Mi' },
    limits: { memory: '1408Mi' },
  });
  expect(
    Object.fromEntries(env.map(({ name, value, valueFrom }) => [name, value ?? valueFrom])),
  ).toEqual({
    KINDLING_DRIVER: '127.0.0.1:7078',
    KINDLING_EXECUTOR_ID: '1',
    KINDLING_EXECUTOR_CORES: '2',
    KINDLING_EXECUTOR_MEMORY: '1073741824',
    KINDLING_HOST: { fieldRef: { fieldPath: 'status.podIP' } },
    KINDLING_TOKEN: {
      secretKeyRef: { name: store.list('secrets')[0]!.metadata.name, key: 'token' },
    },
  });
});

test.for([
  ['a crash', exited(1, { message: 'boom' }), 'application', 'failed with exit code 1: boom'],
  ['an exit that nobody asked for', exited(0), 'application', 'exited'],
  ['a memory limit', oomKilled, 'application', 'OOMKilled at its memory limit of 1408Mi'],
  ['preemption', preempted, 'platform', 'PreemptionByScheduler'],
  [
    'eviction',
    { status: { phase: 'Failed', reason: 'Evicted', message: 'low on disk' } },
    'platform',
    'low on disk',
  ],
] as const)('%s is reported once, with whom to blame', async ([, patch, fault, reason]) => {
  const { add, exits, executors } = await driverOf();
  await add('1', patch);
  await eventually(() => expect(executors()).toEqual([]));
  expect(exits.get('1')).toEqual([{ fault, reason: expect.stringContaining(reason) }]);
});

test('an executor that is being deleted is not reported until it has drained', async () => {
  const { add, store, exits, exitOf } = await driverOf();
  store.podsLinger = true;
  const name = await add('1', running);
  store.delete('pods', name);
  await add('2', exited(1));
  await exitOf('2');
  expect(exits.has('1')).toBe(false);
  store.patch('pods', name, exited(0));
  expect(await exitOf('1')).toMatchObject({ fault: 'platform' });
});

test('a deleted executor is in the status, though the engine removed it once it had drained', async () => {
  const { add, backend, store, event, status } = await driverOf();
  store.podsLinger = true;
  const podName = await add('1', running);
  store.delete('pods', podName);
  expect(await event('pi', 'SparkExecutorFailed')).toBe(`The executor ${podName} was deleted.`);
  backend.remove('1');
  store.remove('pods', podName);
  await eventually(() =>
    expect(status('pi').executors).toEqual({ pending: 0, running: 0, failed: 1 }),
  );
});

test('an executor that the engine gave up for its silence is in the status', async () => {
  const { add, backend, event, status } = await driverOf();
  const podName = await add('1', running);
  backend.remove('1', 'was silent');
  expect(await event('pi', 'SparkExecutorFailed')).toBe(`The executor ${podName} was silent.`);
  expect(status('pi').executorFailures).toMatchObject([{ podName, reason: 'Unresponsive' }]);
});

test("a loss is on the driver's pod before the engine hears of it", async () => {
  const { add, api, exits, exitOf } = await driverOf();
  let heardFirst: boolean | undefined;
  api.admit = ({ verb, body }) => {
    if (verb === 'patch' && JSON.stringify(body).includes('OOMKilled'))
      heardFirst ??= exits.has('1');
  };
  await add('1', oomKilled);
  await exitOf('1');
  expect(heardFirst).toBe(false);
});

test('OOMKilled is recorded even if the engine removed the executor first', async () => {
  const { add, backend, store, exits, event, status } = await driverOf();
  store.podsLinger = true;
  const podName = await add('1', running);
  backend.remove('1');
  store.patch('pods', podName, oomKilled);
  expect(await event('pi', 'SparkExecutorFailed')).toContain('memory limit of 1408Mi');
  expect(status('pi').executorFailures).toMatchObject([
    { podName, reason: 'OOMKilled', exitCode: 137 },
  ]);
  expect(exits.size).toBe(0);
});

test.for([
  [403, 'exceeded quota: team', 'platform', 'QuotaExceeded'],
  [422, 'spec.containers[0]!.ports: Invalid value', 'application', 'Refused'],
] as const)(
  'a %i refusal reaches the status and the events',
  async ([code, message, fault, reason]) => {
    const { api, backend, exitOf, reaches, event } = await driverOf();
    api.admit = ({ verb, plural }) => {
      if (verb === 'create' && plural === 'pods') throw new ApiError(code, message);
    };
    backend.add('1');
    expect(await exitOf('1')).toEqual({ fault, reason: `cannot be created: ${message}` });
    await reaches('pi', 'RUNNING', reason);
    expect(await event('pi', reason)).toBe(`An executor cannot be created: ${message}.`);
  },
);

test('a pod that was created though the answer was lost is deleted', async () => {
  const { api, backend, exitOf, executors, created } = await driverOf();
  api.answer = ({ verb, plural }) => {
    if (verb === 'create' && plural === 'pods') throw new Error('lost');
  };
  backend.add('1');
  expect(await exitOf('1')).toMatchObject({ fault: 'platform' });
  await eventually(() => expect(executors()).toEqual([]));
  expect(created('pods')).toHaveLength(2);
});

test('an executor whose image never arrives counts as a failure', async () => {
  const sparkConf = { 'spark.kindling.kubernetes.startTimeout': '50ms' };
  const { add, exitOf } = await driverOf({ sparkConf });
  await add('1', waiting('ErrImagePull', 'not found'));
  expect(await exitOf('1')).toEqual({
    fault: 'application',
    reason: expect.stringContaining('cannot start (ErrImagePull): not found'),
  });
});

test('the report has counts and bounded lists, however many executors there were', async () => {
  const { backend, store, executors } = await driverOf();
  for (let id = 0; id < 120; id++) backend.add(String(id));
  await eventually(() => expect(executors()).toHaveLength(120));
  for (const [index, { metadata }] of executors().entries()) {
    store.patch(
      'pods',
      metadata.name,
      index < 40 ? exited(1, { message: 'x'.repeat(4000) }) : running,
    );
  }
  const counts = { pending: 0, running: 80, failed: 40 };
  await eventually(() => expect(backend.currentReport().executors).toEqual(counts));
  const text = JSON.stringify(backend.currentReport());
  expect(Object.keys(parseReport(text)!.executorState)).toHaveLength(50);
  expect(parseReport(text)!.executorFailures).toHaveLength(5);
  expect(text.length).toBeLessThan(10_000);
});

test('stopping leaves no pod, even one still being created, and reports the last progress', async () => {
  const { add, backend, executors, exits, status } = await driverOf();
  await add('1', running);
  const progress = {
    jobs: { running: 0, succeeded: 1, failed: 0 },
    tasks: { total: 4, running: 0, succeeded: 4, failed: 0 },
  };
  backend.report(progress);
  backend.add('2');
  await backend.stop();
  expect([executors(), exits.size]).toEqual([[], 0]);
  await eventually(() => expect(status('pi').progress).toEqual(progress));
});

test('deleteOnTermination: false keeps the pods that ran', async () => {
  const { add, backend, exitOf, executors } = await driverOf({
    executor: { deleteOnTermination: false },
  });
  const kept = [await add('1', running), await add('2', exited(1))];
  await add('3');
  await exitOf('2');
  await backend.stop();
  expect(executors().map(({ metadata }) => metadata.name)).toEqual(kept);
});

test("the master k8s outside the operator's pods says what to do", async () => {
  await expect(createKubernetesBackend({ settings: {} } as BackendContext)).rejects.toThrow(
    'kindling submit --master k8s',
  );
});
