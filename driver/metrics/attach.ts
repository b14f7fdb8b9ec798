import { exposition } from '../../common/metrics/family.ts';
import { serveMetrics } from '../../common/metrics/serve.ts';
import { kubernetesSettings } from '../../common/settings/kubernetes.ts';
import type { RawSettings } from '../../common/settings/setting.ts';
import type { Cluster } from '../cluster/cluster.ts';
import type { EventBus } from '../events/bus.ts';
import { DriverMetrics } from './driver-metrics.ts';
import { StreamMetrics } from './stream-metrics.ts';

interface Application {
  settings: RawSettings;
  events: EventBus;
  cluster: Pick<Cluster, 'podCounts'>;
}

/** Starts counting, and opens the metrics port if there is one. Returns what makes `/metrics`. */
export function attachMetrics({ settings, events, cluster }: Application): () => string {
  const metrics = new DriverMetrics();
  const streams = new StreamMetrics();
  const page = () =>
    exposition([...metrics.families(cluster.podCounts), ...streams.families(Date.now())]);
  const port = kubernetesSettings.driverMetricsPort.read(settings);
  const server = port === undefined ? undefined : serveMetrics(port, page);
  events.subscribe('Counting for the metrics', {
    onEvent(event) {
      metrics.onEvent(event);
      streams.onEvent(event);
    },
    close: async () => void (await server)?.close(),
  });
  return page;
}
