import { describe, expect, test } from 'vitest';
import { ApiError } from '../../common/kubernetes/api-error.ts';
import type { Condition } from '../../operator/api/conditions.ts';
import { exited, running, unschedulable, waiting } from './support/pod-statuses.ts';
import { eventually, standInCluster } from './support/stand-in-cluster.ts';

async function started() {
  const cluster = await standInCluster();
  cluster.startOperator();
  return cluster;
}

const holding = (status: { conditions: Condition[] }) =>
  status.conditions.filter((each) => each.status === 'True').map(({ type }) => type);

test('an application runs to completion and leaves only its driver pod', async () => {
  const { apply, setDriver, reaches, statesOf, store, event } = await started();
  apply('pi', { sparkUIOptions: {} });
  const { submissionID } = await reaches('pi', 'SUBMITTED');
  expect(store.get('services', 'pi-ui-svc')!.spec.ports[0]!.port).toBe(4040);
  await setDriver('pi', running);
  expect(holding(await reaches('pi', 'RUNNING'))).toEqual(['Running']);

  const labels = { 'kindling.dev/role': 'executor', 'kindling.dev/submission-id': submissionID };
  store.create('pods', { metadata: { name: 'straggler', labels } });
  await setDriver('pi', exited(0));
  const status = await reaches('pi', 'COMPLETED');

  expect(holding(status)).toEqual(['Complete']);
  expect(status).toMatchObject({ observedGeneration: 1, executionAttempts: 1 });
  expect(statesOf('pi')).toEqual(['SUBMITTED', 'RUNNING', 'SUCCEEDING', 'COMPLETED']);
  expect(store.list('pods').map(({ metadata }) => metadata.name)).toEqual(['pi-driver']);
  expect([...store.list('secrets'), ...store.list('services')]).toEqual([]);
  await event('pi', 'SparkApplicationCompleted');
});

test("a failure carries the program's own error", async () => {
  const { apply, setDriver, reaches, event } = await started();
  apply('pi');
  await setDriver('pi', exited(1, { message: 'TypeError: no\n    at job.ts:3:9' }));
  const status = await reaches('pi', 'FAILED', 'Error');
  const message = 'The driver failed with exit code 1: TypeError: no\n    at job.ts:3:9';
  expect(status.applicationState.errorMessage).toBe(message);
  expect(holding(status)).toEqual(['Failed']);
  expect(await event('pi', 'SparkApplicationFailed')).toBe(message);
});

test('an unschedulable driver says so until it starts', async () => {
  const { apply, setDriver, reaches, event } = await started();
  apply('pi');
  await setDriver('pi', unschedulable);
  expect(holding(await reaches('pi', 'SUBMITTED', 'Unschedulable'))).toEqual(['Waiting']);
  expect(await event('pi', 'Unschedulable')).toContain('3 Insufficient cpu');
  await setDriver('pi', running);
  expect((await reaches('pi', 'RUNNING')).applicationState).toEqual({ state: 'RUNNING' });
});

test('a volume that cannot be mounted is found in the events of the pod', async () => {
  const { apply, setDriver, reaches, store } = await started();
  apply('pi');
  await reaches('pi', 'SUBMITTED');
  const involvedObject = { uid: store.get('pods', 'pi-driver')!.metadata.uid };
  const complaint = { type: 'Warning', reason: 'FailedMount', message: 'secret "x" not found' };
  store.create('events', { metadata: { name: 'mount' }, involvedObject, ...complaint });
  const creationTimestamp = new Date(Date.now() - 10_000).toISOString();
  await setDriver('pi', { ...waiting('ContainerCreating'), metadata: { creationTimestamp } });
  const { applicationState } = await reaches('pi', 'SUBMITTED', 'FailedMount');
  expect(applicationState.errorMessage).toContain('secret "x" not found');
});

describe('a submission', () => {
  test('that the API server refuses fails with its words', async () => {
    const { api, apply, reaches, store } = await started();
    api.admit = ({ verb, plural }) => {
      if (verb !== 'create' || plural !== 'pods') return;
      throw new ApiError(403, 'pods "pi-driver" is forbidden: violates PodSecurity');
    };
    apply('pi');
    const { applicationState } = await reaches('pi', 'FAILED', 'Refused');
    expect(applicationState.errorMessage).toBe('The submission was refused: violates PodSecurity.');
    expect(store.list('secrets')).toEqual([]);
  });

  test("never takes over a stranger's pod", async () => {
    const { apply, reaches, store } = await started();
    const { metadata } = store.create('pods', { metadata: { name: 'pi-driver' } });
    apply('pi');
    await reaches('pi', 'SUBMISSION_FAILED', 'NameTaken');
    expect(store.get('pods', 'pi-driver')!.metadata).toEqual(metadata);
  });

  test('of a wrong setting names it, and runs once it is corrected', async () => {
    const { apply, edit, reaches } = await started();
    apply('pi', { sparkConf: { 'spark.task.maxFailures': 'many' } });
    const { applicationState } = await reaches('pi', 'FAILED', 'InvalidSpec');
    expect(applicationState.errorMessage).toContain('spark.task.maxFailures is "many"');
    edit('pi', { sparkConf: null });
    await reaches('pi', 'SUBMITTED');
  });

  test('warns of the fields that it ignores', async () => {
    const { apply, event } = await started();
    apply('pi', { sparkVersion: '4.0.0', driver: { javaOptions: '-Xss4m', cores: 1 } });
    expect(await event('pi', 'FieldsIgnored')).toBe(
      'spec.driver.javaOptions is ignored: it is for Spark on the JVM. ' +
        'spec.sparkVersion is ignored: it is for Spark on the JVM.',
    );
  });

  test("warns of Spark's Kubernetes keys that shape no pod", async () => {
    const { apply, event } = await started();
    const sparkConf = {
      'spark.kubernetes.executor.volumes.hostPath.data.mount.path': '/data',
      'spark.kubernetes.executor.label.team': 'data',
      'spark.kubernetes.allocation.batch.size': '5',
    };
    apply('pi', { sparkConf });
    expect((await event('pi', 'FieldsIgnored')).match(/spark\.\S+/g)).toEqual([
      'spark.kubernetes.executor.volumes.hostPath.data.mount.path',
    ]);
  });
});

test('a change of spec starts the new driver only when the old one is gone', async () => {
  const { apply, edit, setDriver, reaches, store, created } = await started();
  store.podsLinger = true;
  apply('pi');
  await setDriver('pi', running);
  const first = await reaches('pi', 'RUNNING');

  edit('pi', { arguments: ['again'] });
  await reaches('pi', 'INVALIDATING', 'DriverStopping');
  expect(created('pods')).toHaveLength(1);
  store.remove('pods', 'pi-driver');

  const second = await reaches('pi', 'SUBMITTED');
  expect(second).toMatchObject({ observedGeneration: 2, executionAttempts: 1 });
  expect(second.submissionID).not.toBe(first.submissionID);
  const [secret, ...others] = store.list('secrets');
  expect(JSON.parse(secret!.stringData['launch.json']!).arguments).toEqual(['again']);
  expect(others).toEqual([]);
});

test('suspending removes the driver, and resuming makes a new one', async () => {
  const { apply, edit, setDriver, reaches, store, statesOf } = await started();
  apply('pi', { suspend: true });
  await reaches('pi', 'SUSPENDED');
  edit('pi', { suspend: false });
  await setDriver('pi', running);
  await reaches('pi', 'RUNNING');
  edit('pi', { suspend: true });
  expect(holding(await reaches('pi', 'SUSPENDED'))).toEqual(['Suspended']);
  expect([...store.list('pods'), ...store.list('secrets')]).toEqual([]);
  expect(statesOf('pi').join(' ')).toBe(
    'SUSPENDING SUSPENDED RESUMING SUBMITTED RUNNING SUSPENDING SUSPENDED',
  );
});

test('a time to live that is added later deletes the application, and reruns nothing', async () => {
  const { apply, edit, setDriver, reaches, store, created } = await started();
  apply('pi');
  await setDriver('pi', exited(0));
  await reaches('pi', 'COMPLETED');
  edit('pi', { timeToLiveSeconds: 0 });
  await eventually(() => expect(store.list('sparkapplications')).toEqual([]));
  expect(store.list('pods')).toEqual([]);
  expect(created('pods')).toHaveLength(1);
});

test("an application made again under its old name does not adopt the old one's driver", async () => {
  const { apply, setDriver, reaches, store } = await started();
  store.podsLinger = true;
  apply('pi');
  await setDriver('pi', exited(0));
  await reaches('pi', 'COMPLETED');
  store.delete('sparkapplications', 'pi');
  const { metadata } = apply('pi');
  await reaches('pi', 'PENDING_RERUN', 'DriverStopping');
  store.remove('pods', 'pi-driver');
  await reaches('pi', 'SUBMITTED');
  expect(store.get('pods', 'pi-driver')!.metadata.ownerReferences[0]!.uid).toBe(metadata.uid);
});

test('an operator for chosen namespaces asks for nothing beyond them', async () => {
  const { api, apply, startOperator, created } = await standInCluster();
  for (const namespace of ['outside', 'red', 'blue']) apply('pi', {}, { namespace });
  startOperator('operator', { namespaces: ['red', 'blue'] });
  await eventually(() => expect(created('pods')).toHaveLength(2));
  const asked = api.requests.filter(({ plural }) => plural !== 'leases');
  expect(new Set(asked.map(({ namespace }) => namespace))).toEqual(new Set(['red', 'blue']));
});
