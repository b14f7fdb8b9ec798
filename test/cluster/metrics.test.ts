import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { alertRules, ALERTS_FILE, dashboardQueries } from '../support/metrics.ts';
import { helm } from './harness/index.ts';
import { promtool, startPrometheus } from './support/prometheus.ts';
import { CHART, specOf, type Release } from './support/release.ts';
import { eventually, useRelease } from './support/use-release.ts';

let release: Release;
const values = {
  metrics: { dashboards: { enabled: true } },
  networkPolicy: {
    enabled: true,
    metricsPeers: [{ namespaceSelector: {} }],
    uiPeers: [{ namespaceSelector: {} }],
  },
};
useRelease('metrics', values, (installed) => (release = installed));

test('Prometheus finds all three roles, and has data for every dashboard query', async () => {
  const query = await startPrometheus([release.system, release.jobs]);
  const valuesOf = async (promql: string) =>
    (await query(promql)).map(({ value }) => Number(value[1]));
  // Prometheus must see the counters at zero, to see them rise.
  await eventually(() => valuesOf('max(spark_application_count)')).toEqual([0]);

  const executor = { instances: 1 };
  await release.apply('good', specOf('sum.ts', { arguments: ['10'], executor }));
  await release.apply('bad', specOf('throw.ts', { executor }));
  const memory = '512m';
  await release.apply(
    'busy',
    specOf('busy.ts', { driver: { memory }, executor: { instances: 2, memory } }),
  );
  await release.reaches('good', 'COMPLETED');
  await release.reaches('bad', 'FAILED');
  await eventually(() => valuesOf('up{kindling_dev_app_name="busy"}')).toEqual([1, 1, 1]);

  const variables: Record<string, string> = {
    $namespace: release.jobs.name,
    $application: 'busy',
    $__rate_interval: '1m',
    $__range: '1h',
  };
  const withoutData = async () => {
    const empty = [];
    for (const template of dashboardQueries()) {
      const promql = template.replace(/\$\w+/g, (name) => variables[name] ?? name);
      // A default of zero would hide that there is no data.
      const found = await valuesOf(promql.replace(' or vector(0)', ''));
      if (!found.some(Number.isFinite)) empty.push(promql);
    }
    return empty;
  };
  await eventually(withoutData).toEqual([]);

  const ofBusy = (metric: string) => valuesOf(`${metric}{kindling_dev_app_name="busy"}`);
  expect(await ofBusy('kindling_driver_stream_running')).toEqual([1]);
  const podLimit = (512 + 384) * 2 ** 20;
  expect(await ofBusy('kindling_executor_memory_limit_bytes')).toEqual([podLimit, podLimit]);
  await eventually(() => valuesOf('sum(spark_executor_running_count)')).toEqual([2]);
  await eventually(() => query('ALERTS{alertstate="firing"}')).toMatchObject([
    { metric: { alertname: 'KindlingApplicationFailed', namespace: release.jobs.name } },
  ]);

  const [executorPod] = await release.jobs.pods(
    'kindling.dev/app-name=busy,kindling.dev/role=executor',
  );
  const leader = await release.leader();
  const pages = await Promise.all([
    release.system.httpGet(leader, 8080, '/metrics'),
    release.jobs.httpGet('busy-driver', 8090, '/metrics'),
    release.jobs.httpGet(executorPod!.metadata!.name!, 8090, '/metrics'),
  ]);
  for (const page of pages) await promtool(['check', 'metrics'], page);
});

test('each alert fires when it should, and only then', async () => {
  const cases = join(import.meta.dirname, 'prometheus/alerts.test.yaml');
  expect(await promtool(['test', 'rules', cases])).toContain('SUCCESS');
  const tested = readFileSync(cases, 'utf8');
  for (const { alert } of alertRules()) expect(tested).toContain(`alertname="${alert}"`);
});

test('the dashboards are ConfigMaps that Grafana can find', async () => {
  const maps = await release.system.list<{ data: Record<string, string> }>(
    'configmaps',
    'grafana_dashboard=1',
  );
  const uids = maps.flatMap(({ data }) => Object.values(data).map((json) => JSON.parse(json).uid));
  expect(uids).toEqual(['kindling-application', 'kindling-fleet']);
});

test("the Prometheus Operator's objects hold the job namespaces and the alerts", async () => {
  const enabled = '--set=metrics.podMonitors.enabled=true,metrics.alerts.enabled=true';
  const only = '--show-only=templates/monitoring.yaml';
  const rendered = await helm(['template', 'k', CHART, enabled, only]);
  const [operator, jobs, rules] = parseAllDocuments(rendered).map((document) => document.toJS());
  expect(operator.spec.podMetricsEndpoints).toMatchObject([{ port: 'http', honorLabels: true }]);
  expect(jobs.spec).toMatchObject({
    namespaceSelector: { matchNames: ['default'] },
    podMetricsEndpoints: [{ port: 'metrics' }],
  });
  expect(rules.spec).toEqual(parse(readFileSync(ALERTS_FILE, 'utf8')));
});
