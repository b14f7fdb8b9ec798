import { expect, test } from 'vitest';
import { specOf, type Release } from './support/release.ts';
import { eventually, useRelease } from './support/use-release.ts';

let release: Release;
const values = {
  operator: { replicas: 1 },
  devStore: { enabled: true },
  eventLog: { dir: 's3://kindling/events' },
  history: { enabled: true },
};
useRelease('history', values, (installed) => (release = installed));

test("the chart's history server shows applications whose pods are gone", async () => {
  const executor = { instances: 1 };
  await release.apply('good', specOf('sum.ts', { arguments: ['10'], executor }));
  await release.apply('bad', specOf('throw-in-task.ts', { executor }));
  const good = await release.reaches('good', 'COMPLETED');
  const bad = await release.reaches('bad', 'FAILED');
  await release.clear();

  const [pod] = await release.system.pods('app.kubernetes.io/component=history');
  const get = async (path: string) =>
    JSON.parse(
      await release.system.httpGet(pod!.metadata!.name!, 18080, `/api/v1/applications${path}`),
    );
  const ended = { attempts: [{ completed: true }] };
  await eventually(() => get('')).toMatchObject([ended, ended]);
  expect(await get(`/${good.sparkApplicationId}/jobs`)).toMatchObject([
    { status: 'SUCCEEDED', numCompletedTasks: 4 },
  ]);
  expect(await get(`/${bad.sparkApplicationId}/jobs`)).toMatchObject([{ status: 'FAILED' }]);
});
