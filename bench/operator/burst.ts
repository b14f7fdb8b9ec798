import { KubernetesClient } from '../../common/kubernetes/client.ts';
import { connect } from '../../common/kubernetes/connection.ts';
import { Informer } from '../../common/kubernetes/informer.ts';
import { PODS, type KubernetesObject, type Resource } from '../../common/kubernetes/objects.ts';
import { API_VERSION, APPLICATIONS } from '../../operator/api/application.ts';
import { kubeconfig, waitFor } from '../../test/cluster/harness/index.ts';
import type { Release } from '../../test/cluster/support/release.ts';

/** One kubectl sends one request at a time, and would be what is measured. */
const KUBECTL_PROCESSES = 8;
const PATIENCE_MS = 600_000;

/** Times are in seconds from the start of `kubectl apply`. */
export interface Burst {
  applied: number;
  created: number;
  explained: number;
  peakBytes: number;
  cpuSeconds: number;
}

/** No node suits these drivers, so the scheduler and the operator work on each, and nothing runs. */
function application(index: number) {
  return {
    apiVersion: API_VERSION,
    kind: APPLICATIONS.kind,
    metadata: { name: `burst-${index}` },
    spec: {
      mainApplicationFile: 'local:///opt/kindling/examples/word-count.ts',
      arguments: ['s3://bucket/input', `s3://bucket/output/${index}`],
      nodeSelector: { 'kindling.dev/benchmark': 'nowhere' },
      driver: { cores: 1, memory: '512m' },
      executor: { instances: 2, cores: 1, memory: '512m' },
    },
  };
}

export async function measureBurst(release: Release, count: number): Promise<Burst> {
  const client = new KubernetesClient(await connect({ kubeconfig }));
  const leader = await release.leader();
  const metric = async (name: string) => {
    const page = await release.system.httpGet(leader, 8080, '/metrics');
    return Number(new RegExp(`^${name} (\\S+)`, 'm').exec(page)![1]);
  };
  const cpuBefore = await metric('process_cpu_seconds_total');

  const startedAt = performance.now();
  const elapsed = () => (performance.now() - startedAt) / 1000;
  const timeUntilAll = async <T extends KubernetesObject>(
    resource: Resource<T>,
    counts: (object: T) => boolean,
  ) => {
    const seen = new Set<string>();
    const informer = new Informer(client, resource, {
      selection: { namespace: release.jobs.name },
      onChange: (object) => void (counts(object) && seen.add(object.metadata.name)),
    });
    const patience = { timeoutMs: PATIENCE_MS, intervalMs: 50 };
    await waitFor(`${count} ${resource.plural}`, () => seen.size === count, patience).finally(() =>
      informer.stop(),
    );
    return elapsed();
  };

  const [applied, created, explained] = await Promise.all([
    applyAll(release, count).then(elapsed),
    timeUntilAll(PODS, () => true),
    timeUntilAll(APPLICATIONS, (app) => app.status?.applicationState?.reason === 'Unschedulable'),
  ]);
  const cpuSeconds = (await metric('process_cpu_seconds_total')) - cpuBefore;
  if ((await release.leader()) !== leader || cpuSeconds < 0) {
    throw new Error('The leader changed during the burst, so its memory is unknown. See its log.');
  }
  const peakBytes = await metric('kindling_operator_peak_memory_bytes');
  return { applied, created, explained, peakBytes, cpuSeconds };
}

async function applyAll(release: Release, count: number): Promise<void> {
  const all = Array.from({ length: count }, (_, index) => application(index));
  const processes = Math.min(KUBECTL_PROCESSES, count);
  await Promise.all(
    Array.from({ length: processes }, (_, share) =>
      release.jobs.apply(all.filter((_, index) => index % processes === share)),
    ),
  );
}
