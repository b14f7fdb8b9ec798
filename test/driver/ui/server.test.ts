import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { uiAddresses } from '../../../driver/ui/driver-ui.ts';
import { startUiServer } from '../../../driver/ui/server.ts';
import { stage, Story } from './story.ts';

const ended = new Story({ id: 'ended' });
ended.runJob(stage(0, 3));
ended.post('applicationEnd', {});
const stories = [ended, new Story({ id: 'cut/short' })];

const options = {
  host: '127.0.0.1',
  port: 0,
  tries: 1,
  kind: 'history',
  metrics: () => 'up 1\n',
  applications: {
    list: async () => stories.map(({ status }) => status.summary!),
    open: async (id: string) => {
      if (id === 'damaged') throw new Error('The log is damaged.');
      return stories.find(({ status }) => status.summary!.id === id)?.status;
    },
  },
} as const;
const server = await startUiServer(options);
afterAll(() => server.close());

const api = (path: string) => fetch(`${server.url}/api/v1/${path}`);

test.each([
  ['', ['ended', 'cut/short']],
  ['?status=completed', ['ended']],
  ['?status=RUNNING', ['cut/short']],
  ['?status=running&status=completed&limit=1', ['ended']],
  ['?minDate=2026-02-01', []],
  ['?maxDate=2026-01-31T09:30:00.000GMT', ['ended', 'cut/short']],
  ['?maxDate=2026-01-31T10:29:00.000%2B0100', []],
  ['?maxEndDate=2026-02-01', ['ended']],
])('applications%s', async (query, ids) => {
  const applications = await (await api(`applications${query}`)).json();
  expect(applications.map(({ id }) => id)).toEqual(ids);
});

test.each([
  ['version', 200, '"server":"history"'],
  ['applications/cut%2Fshort/jobs/', 200, '[]'],
  ['applications/ended', 200, '"completed":true'],
  ['applications/ended/stages/0', 200, '"tasks":{"0":{'],
  ['applications/ended/stages?withSummaries=true&quantiles=0.5', 200, '"duration":[10]'],
  ['applications/ended/stages/0/0/taskList?sortBy=DECREASING_RUNTIME', 200, '"taskId":0'],
  ['applications?minDate=yesterday', 400, 'minDate must be like 2026-01-31'],
  ['applications/ended/stages/0/0/taskSummary?quantiles=x', 400, 'quantiles must be numbers'],
  ['applications/%zz', 400, 'not a valid url'],
  ['applications/nope', 404, 'unknown app: nope'],
  ['applications/nope/jobs', 404, 'unknown app: nope'],
  ['applications/ended/jobs/9', 404, 'unknown job: 9'],
  ['applications/ended/jobs/x', 404, 'jobId must be a whole number'],
  ['applications/ended/jobs?status=x', 404, 'status must be one of running, succeeded'],
  ['applications/ended/stages/0/9', 404, 'It has 0.'],
  ['applications/ended/stages/0/0/taskList?sortBy=x', 404, 'sortBy must be one of id, index'],
  ['applications/ended/stages/0/0/timeline?width=0', 404, 'width must be from 10 to 10000'],
  ['applications/ended/storage/rdd/1', 404, 'Nothing of RDD 1 is cached.'],
  ['applications/damaged/jobs', 500, 'The log is damaged.'],
  ['applications/ended/jobs/0/graph/more', 404, 'unknown path'],
  ['applications?limit=1&limit=2', 404, 'limit must be given once'],
  ['nope', 404, 'unknown path'],
])('%s answers %i', async (path, status, part) => {
  const response = await api(path);
  expect(await response.text()).toContain(part);
  expect(response.status).toBe(status);
  expect(response.headers.get('content-type')).toMatch(status === 200 ? /json/ : /^text\/plain/);
  expect(response.headers.get('x-content-type-options')).toBe('nosniff');
});

test('it serves the pages under a strict policy, and the metrics', async () => {
  const page = await fetch(server.url);
  expect(page.headers.get('content-security-policy')).toMatch(
    /^default-src 'none'; script-src 'self';/,
  );
  // A path from the root would break under a proxy's prefix.
  expect(await page.text()).toMatch(/src="(\.\/)?main\.js"/);
  expect(await (await fetch(`${server.url}/metrics`)).text()).toBe('up 1\n');
});

test('it is read-only', async () => {
  const response = await fetch(`${server.url}/api/v1/applications`, { method: 'DELETE' });
  expect([response.status, response.headers.get('allow')]).toEqual([405, 'GET, HEAD']);
});

test.each([
  ['localhost:8080', 200],
  ['[::1]:4040', 200],
  ['example.com', 403],
  ['127.0.0.1.example.com:4040', 403],
])('on loopback, a request with the header Host: %s gets %i', async (host, status) => {
  const answered = new Promise((resolve, reject) => {
    request(`${server.url}/api/v1/version`, { headers: { host } }, (response) => {
      text(response).then(() => resolve(response.statusCode), reject);
    }).end();
  });
  expect(await answered).toBe(status);
});

test('it takes the next free port, or says that there is none', async () => {
  const taken = { ...options, port: server.port };
  await expect(startUiServer(taken)).rejects.toThrow(`port ${server.port} is in use`);
  const next = await startUiServer({ ...taken, tries: 50 });
  onTestFinished(() => next.close());
  expect(next.port).toBeGreaterThan(server.port);
  expect((await fetch(`${next.url}/metrics`)).ok).toBe(true);
});

test.each([
  [{}, '127.0.0.1'],
  [{ KINDLING_HOST: '192.0.2.7' }, '127.0.0.1'],
  [{ KUBERNETES_SERVICE_HOST: '192.0.2.1' }, '127.0.0.1'],
  [{ KINDLING_HOST: '192.0.2.7', KUBERNETES_SERVICE_HOST: '192.0.2.1' }, '0.0.0.0'],
  [{ KINDLING_HOST: '2001:db8::7', KUBERNETES_SERVICE_HOST: '2001:db8::1' }, '::'],
])('with %j a driver would listen on %s', (env, host) => {
  expect(uiAddresses(env).listened).toBe(host);
});
