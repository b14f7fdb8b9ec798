// The node agent stands in for the kubelet, which would change machine-wide kernel settings.
import { nodeIp, nodeName, ports } from '../addresses.ts';
import { waitFor } from '../wait-for.ts';
import { call, ignoring, mirror } from './api.ts';
import { serveLogs } from './log-server.ts';
import { resetNetwork } from './network.ts';
import { PodWorker } from './pod-worker.ts';
import type { Pod } from './pod.ts';
import { capacity } from './resources.ts';
import { removeAllContainers } from './runc.ts';
import { serveServices } from './services.ts';

// What follows would kill the host's containers and firewall if it ran outside the cluster.
if (!process.env.KINDLING_INSIDE_CLUSTER) {
  throw new Error('Start the cluster with "npm run cluster:up".');
}

// A mistake about one pod must not take the others down.
process.on('unhandledRejection', (error) => console.error(error));

const workers = new Map<string, PodWorker>();

await removeAllContainers();
await resetNetwork();
await waitFor('the API server', () => call('GET', '/api/v1/namespaces/default'));
serveServices();
serveLogs((namespace, name, container) =>
  [...workers.values()]
    .find(({ pod }) => pod.metadata.namespace === namespace && pod.metadata.name === name)
    ?.container(container),
);
await registerNode();
await mirror('/api/v1/pods', { fieldSelector: `spec.nodeName=${nodeName}` }, reconcile);

function reconcile(pods: ReadonlyMap<string, Pod>): void {
  for (const [uid, pod] of pods) {
    const worker = workers.get(uid);
    if (!worker) workers.set(uid, new PodWorker(pod));
    else if (worker.pod !== pod) worker.update(pod);
  }
  for (const [uid, worker] of workers) {
    if (pods.has(uid)) continue;
    worker.delete(0);
    workers.delete(uid);
  }
}

async function registerNode(): Promise<void> {
  const labels = {
    'kubernetes.io/hostname': nodeName,
    'kubernetes.io/os': 'linux',
    'kubernetes.io/arch': process.arch === 'x64' ? 'amd64' : process.arch,
  };
  await call('POST', '/api/v1/nodes', {
    metadata: { name: nodeName, labels },
    status: {
      capacity,
      allocatable: capacity,
      addresses: [{ type: 'InternalIP', address: nodeIp }],
      daemonEndpoints: { kubeletEndpoint: { Port: ports.nodeAgent } },
      conditions: [{ type: 'Ready', status: 'True' }],
    },
  }).catch(ignoring(409));
}
