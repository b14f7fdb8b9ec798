import { expect, test } from 'vitest';
import { createBucket, createS3Secret } from './harness/index.ts';
import { specOf, type Release } from './support/release.ts';
import { eventually, useRelease } from './support/use-release.ts';

let release: Release;
useRelease('streaming', { operator: { replicas: 1 } }, (installed) => (release = installed));

test('a stream with its checkpoint on S3 survives the deletion of its driver', async () => {
  const bucket = await createBucket('streaming');
  await createS3Secret(release.jobs, 'store');
  const role = { envFrom: [{ secretRef: { name: 'store' } }], memory: '512m' };
  const written = async () => (await bucket.lines('words/out/part-')).sort();
  const arrives = async (batch: number, words: string) => {
    await bucket.put(`words/in/${batch}.txt`, words.replaceAll(' ', '\n'));
    await eventually(() => release.log('words').catch(String)).toContain(`Batch ${batch} is done`);
  };

  await bucket.put('words/in/0.txt', 'a\nb\na');
  await release.apply(
    'words',
    specOf('stream.ts', {
      arguments: [bucket.url('words')],
      restartPolicy: { type: 'Always', onFailureRetryInterval: 1 },
      driver: role,
      executor: { ...role, instances: 2 },
    }),
  );
  await eventually(() => release.log('words').catch(String)).toContain('Batch 0 is done');

  await release.jobs.kubectl(['delete', 'pod', 'words-driver']);
  await arrives(1, 'b c');
  await release.jobs.kubectl(['delete', 'pod', 'words-driver', '--grace-period=0', '--force']);
  await arrives(2, 'a c d');

  expect(await written()).toEqual(['a', 'b', 'c', 'd']);
  expect(await release.status('words')).toMatchObject({
    executionAttempts: 3,
    applicationState: { state: 'RUNNING' },
  });
});
