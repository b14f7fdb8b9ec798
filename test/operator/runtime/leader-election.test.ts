import { expect, test } from 'vitest';
import { eventually, standInCluster } from '../support/stand-in-cluster.ts';

async function twoReplicas() {
  const cluster = await standInCluster();
  const lease = () => cluster.store.get('leases', 'lease')?.spec;
  const start = (identity: string) =>
    cluster.startOperator(identity, {
      election: { lease: { namespace: 'default', name: 'lease' }, identity, leaseSeconds: 2 },
    });
  const leader = start('first');
  await eventually(() => leader.pages['/readyz']());
  const standby = start('second');
  await eventually(() => standby.pages['/readyz']());
  return { ...cluster, leader, standby, lease };
}

test('only the leader works, and it hands over when it is stopped', async () => {
  const { api, store, apply, reaches, leader, standby, lease } = await twoReplicas();
  apply('one');
  await reaches('one', 'SUBMITTED');
  const asked = api.requests.filter(({ user }) => user === 'second');
  expect(new Set(asked.map(({ verb, plural }) => `${verb} ${plural}`))).toEqual(
    new Set(['get leases']),
  );
  expect(await standby.pages['/metrics']()).toContain('kindling_operator_leader 0');
  expect(lease()?.renewTime).toMatch(/\.\d{6}Z$/);

  expect(await leader.stop()).toBeUndefined();
  expect(store.history.map(({ object }) => object.spec)).toContainEqual(
    expect.objectContaining({ holderIdentity: '' }),
  );
  apply('two');
  await reaches('two', 'SUBMITTED');
  expect(lease()).toMatchObject({ holderIdentity: 'second', leaseTransitions: 1 });
});

test('a leader that is cut off gives up, and the other takes over', async () => {
  const { api, apply, reaches, leader, lease } = await twoReplicas();
  api.admit = ({ user }) => {
    if (user === 'first') throw new Error('unreachable');
  };
  expect(await leader.ended).toMatchObject({ message: expect.stringContaining('was lost') });
  expect(() => leader.pages['/readyz']()).toThrow('out of reach');
  apply('pi');
  await reaches('pi', 'SUBMITTED');
  expect(lease()?.holderIdentity).toBe('second');
});
