import { expect, test } from 'vitest';
import { running } from '../operator/support/pod-statuses.ts';
import { standInCluster } from '../operator/support/stand-in-cluster.ts';
import { contextForTest } from '../support/context.ts';
import { alertRules, dashboardQueries, freePort, samplesOf } from '../support/metrics.ts';

/** Prometheus adds these from a pod's metadata. */
const TARGET_LABELS = ['kindling_dev_app_name'];

async function exportedNames(): Promise<string[]> {
  const { startOperator, apply, setDriver, reaches } = await standInCluster();
  const { pages } = startOperator();
  apply('pi');
  await setDriver('pi', running);
  await reaches('pi', 'RUNNING');

  const ports = [await freePort(), await freePort()] as const;
  const { sc } = contextForTest('local[1]', {
    'spark.kindling.kubernetes.driver.metricsPort': ports[0],
    'spark.kindling.kubernetes.executor.metricsPort': ports[1],
  });
  await sc.range(0, 1).count();
  const scrape = async (port: number) => (await fetch(`http://127.0.0.1:${port}/metrics`)).text();
  const all = await Promise.all([pages['/metrics'](), ...ports.map(scrape)]);
  return Object.keys(samplesOf(all.join('\n'))).map((series) => series.split('{')[0]!);
}

test('every metric in a dashboard or an alert is exported', async () => {
  const known = new Set([...(await exportedNames()), ...TARGET_LABELS]);
  for (const query of [...dashboardQueries(), ...alertRules().map(({ expr }) => expr)]) {
    const names = query.match(/\b(kindling|spark|process|nodejs)_\w+/g) ?? [];
    expect(names, query).not.toEqual([]);
    expect(
      names.filter((name) => !known.has(name)),
      query,
    ).toEqual([]);
  }
});
