import { expect, test } from 'vitest';
import { image } from './harness/index.ts';
import { specOf, type Release } from './support/release.ts';
import { eventually, useRelease } from './support/use-release.ts';

let release: Release;
useRelease('jobs', {}, (installed) => (release = installed));

test("a manifest ported from Kubeflow runs, with a warning about the JVM's fields", async () => {
  await release.jobs.kubectl(['apply', '--filename=test/cluster/fixtures/kubeflow.yaml']);
  expect(await release.reaches('ported', 'COMPLETED')).toMatchObject({
    progress: { jobs: { succeeded: 1 }, tasks: { total: 4, succeeded: 4 } },
    executors: { running: 0, failed: 0 },
  });
  expect(await release.log('ported')).toContain('Sum: 499500\n');
  expect(await release.event('ported', 'FieldsIgnored')).toMatch(
    /javaOptions.*sparkVersion.*mainClass/,
  );
  await eventually(() => release.objectsOf('ported')).toEqual(['pod/ported-driver']);
});

test('pods run as non-root on a read-only root, with all that the spec gives them', async () => {
  await release.jobs.kubectl([
    'create',
    'secret',
    'generic',
    'keys',
    '--from-literal=PASSWORD=ash',
  ]);
  await release.jobs.kubectl(['create', 'configmap', 'notes', '--from-literal=notes.txt=cone 6']);
  const volumeMounts = [{ name: 'shared', mountPath: '/shared' }];
  const container = (name: string, script: string) => ({
    name,
    image,
    command: ['node', '--eval', script],
    volumeMounts,
    securityContext: {
      runAsNonRoot: true,
      allowPrivilegeEscalation: false,
      capabilities: { drop: ['ALL'] },
    },
  });
  const role = {
    env: [{ name: 'GLAZE', value: 'celadon' }],
    envFrom: [{ secretRef: { name: 'keys' } }],
    secrets: [{ name: 'keys', path: '/secret' }],
    volumeMounts,
    initContainers: [container('prepare', "fs.writeFileSync('/shared/prepared', 'yes')")],
    sidecars: [
      container('watch', "process.on('SIGTERM', () => process.exit()); setInterval(Date, 1e6)"),
    ],
  };
  const spec = specOf('inspect.ts', {
    deps: { files: ['configmap://notes/notes.txt'] },
    volumes: [{ name: 'shared', emptyDir: {} }],
    driver: role,
    executor: { ...role, instances: 1 },
  });
  await release.apply('inspect', spec);
  await release.reaches('inspect', 'COMPLETED');

  const both = {
    uid: 1000,
    rootError: 'EROFS',
    variables: ['celadon', 'ash'],
    files: ['cone 6', 'ash', 'yes'],
  };
  expect(JSON.parse(/^Found: (.*)/m.exec(await release.log('inspect'))![1]!)).toEqual({
    driver: { ...both, apiToken: true },
    executor: { ...both, apiToken: false },
  });
  await eventually(() => release.jobs.pod('inspect-driver')).toMatchObject({
    status: { phase: 'Succeeded' },
  });
});

test("a task's exception reaches the status, with its file and line", async () => {
  await release.apply('cracked', specOf('throw-in-task.ts', { executor: { instances: 1 } }));
  const { applicationState } = await release.reaches('cracked', 'FAILED', /^Error$/);
  expect(applicationState?.errorMessage).toMatch(/Kiln 2 is cracked[^]*throw-in-task\.ts:5/);
  await eventually(() => release.objectsOf('cracked')).toEqual(['pod/cracked-driver']);
});

test('a running job shows its progress, and deleting it removes everything', async () => {
  const monitoring = { exposeDriverMetrics: true };
  await release.apply('watched', specOf('shuffle.ts', { monitoring, sparkUIOptions: {} }));
  await release.open('watched', 'start');
  await release.arrivals('watched', 'reduce', 2);
  await eventually(() => release.status('watched')).toMatchObject({
    progress: { jobs: { running: 1 }, tasks: { total: 16, succeeded: 8, running: 2 } },
    executors: { running: 2, pending: 0 },
  });
  expect(await release.jobs.httpGet('watched-driver', 8090, '/metrics')).toContain(
    'kindling_driver_executors{state="running"} 2',
  );
  const service = `/api/v1/namespaces/${release.jobs.name}/services/watched-ui-svc:4040`;
  const throughService = await release.jobs.kubectl([
    'get',
    '--raw',
    `${service}/proxy/api/v1/applications`,
  ]);
  expect(JSON.parse(throughService)).toMatchObject([{ name: 'watched' }]);

  expect(await release.objectsOf('watched')).toHaveLength(5);
  await release.jobs.kubectl(['delete', 'sparkapp', 'watched']);
  await eventually(() => release.objectsOf('watched')).toEqual([]);
});

test('deleteOnTermination: false keeps the executor pods, which end by themselves', async () => {
  const executor = { instances: 1, deleteOnTermination: false };
  await release.apply('kept', specOf('sum.ts', { arguments: ['10'], executor }));
  await release.reaches('kept', 'COMPLETED');
  await eventually(() => release.jobs.pods('kindling.dev/role=executor')).toMatchObject([
    { status: { phase: 'Succeeded' } },
  ]);
});
