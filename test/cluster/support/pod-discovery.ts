import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { V1Pod } from '@kubernetes/client-node';
import { onTestFinished } from 'vitest';
import type { Namespace } from '../harness/index.ts';

/**
 * Debian builds Prometheus without `kubernetes_sd_configs`. This gives it every pod through
 * `http_sd_configs`, with the labels that those would have. Resolves with the URL.
 */
export async function servePodDiscovery(namespaces: Namespace[]): Promise<string> {
  const server = createServer(async (_, response) => {
    try {
      const pods = await Promise.all(namespaces.map((namespace) => namespace.pods()));
      response.setHeader('content-type', 'application/json');
      response.end(JSON.stringify(pods.flat().flatMap(targetsOf)));
    } catch {
      response.writeHead(503).end();
    }
  });
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

function targetsOf({ metadata = {}, status = {} }: V1Pod): object[] {
  if (!status.podIP) return [];
  const under = (prefix: string, values: Record<string, string> = {}) =>
    Object.entries(values).map(([key, value]) => [
      `__meta_kubernetes_pod_${prefix}_${key.replace(/\W/g, '_')}`,
      value,
    ]);
  const labels = Object.fromEntries([
    ['__meta_kubernetes_namespace', metadata.namespace],
    ['__meta_kubernetes_pod_name', metadata.name],
    ['__meta_kubernetes_pod_phase', status.phase],
    ...under('label', metadata.labels),
    ...under('annotation', metadata.annotations),
  ]);
  return [{ targets: [status.podIP], labels }];
}
