// The tests follow one release from its installation to its removal, so they run in order.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { helm, kubectl } from './harness/index.ts';
import { CHART, Release, specOf, upgradeCrds } from './support/release.ts';
import { eventually } from './support/use-release.ts';

let release: Release;
beforeAll(async () => void (release = await Release.install('chart')));
afterAll(() => release?.remove());

test('the chart passes lint, and its schema refuses wrong values', async () => {
  const everything = 'devStore.enabled=true,networkPolicy.enabled=true,watchAllNamespaces=true';
  await helm(['lint', '--strict', CHART, `--set=${everything}`]);
  await expect(release.upgrade({ operator: { replicas: 'two' } })).rejects.toThrow('replicas');
  await expect(release.upgrade({ jobNamespace: 'typo' })).rejects.toThrow('jobNamespace');
  await expect(release.upgrade({ jobNamespaces: [] })).rejects.toThrow('nothing to watch');
});

test('the CRDs are stored as they are written, so another manager meets no conflict', async () => {
  const flags = ['--server-side', '--field-manager=gitops', '--dry-run=server'];
  expect(await kubectl(['apply', ...flags, '--filename=crds'])).toContain('serverside-applied');
});

test('two replicas are ready, and one leads', async () => {
  const leader = await release.leader();
  const pods = (await release.system.pods()).map(({ metadata }) => metadata!.name!);
  expect(pods).toHaveLength(2);
  for (const pod of pods) {
    await eventually(() => release.system.httpGet(pod, 8080, '/readyz')).toBe('ok\n');
    expect(await release.system.httpGet(pod, 8080, '/metrics')).toContain(
      `\nkindling_operator_leader ${Number(pod === leader)}\n`,
    );
  }
});

test.for([
  ['operator', 'create pods', true],
  ['operator', 'get secrets', false],
  ['operator', 'list secrets', false],
  ['operator', 'create pods --subresource=exec', false],
  ['operator', 'update sparkapplications', false],
  ['job', 'create pods', true],
  ['job', 'get secrets', false],
  ['job', 'get sparkapplications', false],
] as const)('the %s may %s: %s, and not in another namespace', async ([who, request, allowed]) => {
  expect(await release.allows(who, request)).toBe(allowed);
  expect(await release.allows(who, request, release.system.name)).toBe(false);
});

test('an upgrade replaces the operator under a running application', async () => {
  await release.apply('steady', specOf('wait.ts'));
  await release.reaches('steady', 'RUNNING');
  const before = await release.leader();

  expect(await upgradeCrds()).toMatch(/scheduledsparkapplications.*\n.*\/sparkapplications/);
  await release.upgrade({ operator: { logLevel: 'debug' }, networkPolicy: { enabled: true } });
  await eventually(() => release.leader()).not.toBe(before);
  expect(await release.jobs.list('networkpolicies')).toHaveLength(1);

  await release.open('steady', 'end');
  await release.reaches('steady', 'COMPLETED');
  expect(await release.driversEver('steady')).toBe(1);
});

test('watchAllNamespaces grants its rights everywhere', async () => {
  // With no replica, the release leaves the applications of a shared cluster alone.
  await release.upgrade({ operator: { replicas: 0 } });
  await eventually(() => release.system.pods()).toEqual([]);
  await release.upgrade({ watchAllNamespaces: true });
  expect(await release.allows('operator', 'watch sparkapplications --all-namespaces')).toBe(true);
  expect(await release.allows('operator', 'get secrets --all-namespaces')).toBe(false);
});

test('uninstalling leaves the applications, which can still be deleted', async () => {
  await release.uninstall();
  const kinds = 'deployments,pdb,serviceaccounts,roles,rolebindings,networkpolicies';
  const ours = `--selector=app.kubernetes.io/instance=${release.name}`;
  for (const { name } of [release.system, release.jobs]) {
    expect(await kubectl(['get', kinds, ours, `--namespace=${name}`, '--output=name'])).toBe('');
  }
  expect(await kubectl(['get', 'clusterroles,clusterrolebindings', ours, '-o=name'])).toBe('');

  await release.reaches('steady', 'COMPLETED');
  await release.jobs.kubectl(['delete', 'sparkapp', 'steady']);
  await eventually(() => release.objectsOf('steady')).toEqual([]);
});
