// A leader is held at one step, by a quota or by taking a right away, and killed there. While it is
// held it can record nothing, so its successor finds just what a crash at that step would leave.
import type { V1Role } from '@kubernetes/client-node';
import { describe, expect, onTestFinished, test } from 'vitest';
import { waitFor } from './harness/index.ts';
import { specOf, type Release } from './support/release.ts';
import { canDisconnect, eventually, useRelease } from './support/use-release.ts';

let release: Release;
useRelease('failover', { operator: { leaseSeconds: 9 } }, (installed) => (release = installed));

const spec = specOf('wait.ts', { sparkUIOptions: {} });

/** Takes a right from the operator, and resolves with the function that gives it back. */
async function withhold(verb: string, resource: string): Promise<() => Promise<void>> {
  const { rules = [] } = await release.jobs.get<V1Role>('role', release.operator);
  const request = `${verb} ${resource.replace('/', ' --subresource=')}`;
  const grant = async (granted: typeof rules, allowed: boolean) => {
    const flags = ['--field-manager=helm', `--patch=${JSON.stringify({ rules: granted })}`];
    await release.jobs.kubectl(['patch', 'role', release.operator, ...flags]);
    await eventually(() => release.allows('operator', request)).toBe(allowed);
  };
  const restore = () => grant(rules, true);
  onTestFinished(restore);
  const reduced = rules
    .map((rule) => {
      const concerned = rule.resources?.includes(resource);
      return { ...rule, verbs: rule.verbs.filter((each) => !concerned || each !== verb) };
    })
    .filter(({ verbs }) => verbs.length > 0);
  await grant(reduced, false);
  return restore;
}

async function leaderOfTwo(): Promise<string> {
  const deployment = `deployment/${release.operator}`;
  const bothReady = '--for=jsonpath={.status.readyReplicas}=2';
  await release.system.kubectl(['wait', bothReady, deployment, '--timeout=2m']);
  return release.leader();
}

/** Waits until the leader is stuck on an application, and kills it with no chance to say goodbye. */
async function killLeaderOver(name: string): Promise<void> {
  const leader = await leaderOfTwo();
  await eventually(() => release.system.logs(leader)).toMatch(new RegExp(`/${name}: .*forbidden`));
  if (canDisconnect) await release.system.disconnect(leader);
  await release.system.kubectl(['delete', 'pod', leader, '--force', '--grace-period=0']);
}

async function expectCompletion(name: string, drivers: number): Promise<void> {
  expect(await release.reaches(name, 'COMPLETED')).toMatchObject({ executionAttempts: 1 });
  expect(await release.driversEver(name)).toBe(drivers);
  await eventually(() => release.objectsOf(name)).toEqual([`pod/${name}-driver`]);
}

describe('killing the leader gives neither a second driver nor a stuck application', () => {
  test.for([
    ['secrets', []],
    ['services', ['secret']],
    ['pods', ['secret', 'service']],
    ['status', ['pod', 'secret', 'service']],
  ] as const)('before it writes the %s', async ([step, made]) => {
    const name = `before-${step}`;
    if (step !== 'status') await release.limit({ [step]: '0' });
    const restore = await withhold('update', 'sparkapplications/status');
    await release.apply(name, spec);
    await killLeaderOver(name);
    expect((await release.objectsOf(name)).map((object) => object.split('/')[0])).toEqual(made);

    await release.liftLimit();
    await restore();
    await release.open(name, 'end');
    await expectCompletion(name, 1);
  });

  test.for([
    ['deletecollection', 'pods'],
    ['delete', 'secrets'],
    ['delete', 'services'],
  ] as const)('before it can %s %s, when the driver has ended', async ([verb, resource]) => {
    const name = `clearing-${resource}`;
    const restore = await withhold(verb, resource);
    await release.apply(name, spec);
    await release.open(name, 'end');
    await release.reaches(name, 'SUCCEEDING');
    await killLeaderOver(name);
    await restore();
    await expectCompletion(name, 1);
  });

  test('before it can stop the old driver, when the spec has changed', async () => {
    await release.apply('rerun', spec);
    await release.reaches('rerun', 'RUNNING');
    const restore = await withhold('delete', 'pods');
    await release.edit('rerun', { arguments: ['new'] });
    await killLeaderOver('rerun');
    await restore();
    await release.reaches('rerun', 'RUNNING');
    await release.open('rerun', 'end');
    await expectCompletion('rerun', 2);
    expect(await release.log('rerun')).toBe('Started with new\n');
  });
});

test.runIf(canDisconnect)(
  'a leader that is cut off gives up, and the other carries on',
  async () => {
    await release.apply('cut', spec);
    await release.reaches('cut', 'RUNNING');
    const leader = await leaderOfTwo();
    await release.system.disconnect(leader);
    await release.open('cut', 'end');
    await expectCompletion('cut', 1);
    expect(await release.leader()).not.toBe(leader);

    await waitFor('the old leader to restart', async () => {
      const { status } = await release.system.pod(leader);
      return status?.containerStatuses?.[0]?.restartCount;
    });
    expect(await release.system.kubectl(['logs', '--previous', leader])).toContain('was lost');
    await release.system.reconnect(leader);
    await leaderOfTwo();
  },
);
