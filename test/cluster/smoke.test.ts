// The path that everything else rests on: helm install, kubectl apply, and an answer in S3.
import type { V1Pod } from '@kubernetes/client-node';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { executorSelector, LABELS } from '../../common/kubernetes/names.ts';
import { isFinal, stateOf, type SparkApplication } from '../../operator/api/application.ts';
import {
  createNamespace,
  createS3Secret,
  ensureBucket,
  image,
  PodHistory,
  waitFor,
  type Bucket,
  type Namespace,
} from './harness/index.ts';

// examples/word-count.yaml is applied as it is, so these names are the ones that it uses.
const name = 'word-count';
const bucketName = 'kindling';
const secretName = 'kindling-s3';
const inputPrefix = 'input/';
const outputPrefix = 'output/word-count/';

/** Every file shares its words with the others, so only a shuffle can give the right counts. */
const books = Array.from({ length: 6 }, (_, book) =>
  Array.from({ length: 20_000 }, (_, line) => [
    'the',
    spell((line * (book + 1)) % 5003),
    spell(line % (book + 7)),
  ]),
);

let namespace: Namespace;
let bucket: Bucket;
let application: SparkApplication;
let pods: V1Pod[];

beforeAll(async () => {
  namespace = await createNamespace('smoke');
  bucket = await ensureBucket(bucketName);
  await Promise.all([installChart(), uploadInput(), createS3Secret(namespace, secretName)]);

  const history = await PodHistory.start(namespace);
  await namespace.kubectl(['apply', '--filename=examples/word-count.yaml']);
  application = await waitFor(
    'the application to end',
    async () => {
      const current = await namespace.get<SparkApplication>('sparkapplication', name);
      await history.catchUp();
      return isFinal(stateOf(current.status)) && current;
    },
    { timeoutMs: 240_000 },
  ).catch(async (error) => {
    throw new Error(`${error.message}\n${await namespace.describe()}`);
  });
  pods = history.versions;
}, 600_000);

afterAll(() => namespace.delete());

test('the application completes', async () => {
  const { applicationState } = application.status ?? {};
  expect(applicationState, await namespace.describe()).toMatchObject({ state: 'COMPLETED' });
  await namespace.kubectl(['wait', '--for=condition=Complete', `sparkapp/${name}`]);
});

test('S3 holds the count of every word', async () => {
  const counts = new Map<string, number>();
  for (const word of books.flat(2)) counts.set(word, (counts.get(word) ?? 0) + 1);
  const expected = [...counts].map(([word, count]) => `${word}\t${count}`);

  expect((await bucket.lines(`${outputPrefix}part-`)).sort()).toEqual(expected.sort());
  const others = (await bucket.keys(outputPrefix)).filter((key) => !key.includes('/part-'));
  expect(others).toEqual([`${outputPrefix}_SUCCESS`]);
});

test('two executor pods ran, and none is left', async () => {
  const running = podsOf('executor').filter(({ status }) => status?.phase === 'Running');
  expect(new Set(running.map(({ metadata }) => metadata?.uid)).size).toBe(2);

  const selector = executorSelector(application.status?.submissionID ?? '');
  await waitFor('the executors to go', async () => (await namespace.pods(selector)).length === 0);
});

test.each(['driver', 'executor'])(
  "the %s runs the image as non-root, on a read-only root, under the chart's account",
  (role) => {
    const securityContext = { runAsNonRoot: true, readOnlyRootFilesystem: true };
    expect(podsOf(role).at(-1)?.spec).toMatchObject({
      serviceAccountName: 'kindling-job',
      containers: [{ image, securityContext }],
    });
  },
);

function podsOf(role: string): V1Pod[] {
  return pods.filter(({ metadata }) => metadata?.labels?.[LABELS.role] === role);
}

async function installChart(): Promise<void> {
  const values = `--set=jobNamespaces={${namespace.name}}`;
  await namespace
    .helm(['install', 'kindling', 'charts/kindling', values, '--wait', '--timeout=3m'])
    .catch(async (error) => {
      throw new Error(`${error.message}\n${await namespace.describe()}`);
    });
}

async function uploadInput(): Promise<void> {
  await Promise.all([bucket.remove(inputPrefix), bucket.remove(outputPrefix)]);
  for (const [index, lines] of books.entries()) {
    const text = lines.map((words) => `${words.join(' ')}\n`).join('');
    await bucket.put(`${inputPrefix}book-${index}.txt`, text);
  }
}

/** A different word of lowercase letters for each number. */
function spell(number: number): string {
  return String(number).replace(/\d/g, (digit) => 'abcdefghij'.charAt(Number(digit)));
}
