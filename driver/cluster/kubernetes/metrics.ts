import { Gauge, Registry } from 'prom-client';
import { ENV } from '../../../common/environment.ts';
import { servePages } from '../../../common/kubernetes/page-server.ts';
import type { PodBackend } from './pod-backend.ts';

/** Serves the counts of the driver's report to Prometheus, until the backend stops. */
export async function serveMetrics(port: number, backend: PodBackend): Promise<void> {
  const metrics = () => {
    const { progress, executors } = backend.currentReport();
    const registry = new Registry();
    for (const [noun, counts] of Object.entries({ ...progress, executors })) {
      const gauge = new Gauge({
        name: `kindling_driver_${noun}`,
        help: `The driver's ${noun} in each state.`,
        labelNames: ['state'],
        registers: [registry],
      });
      for (const [state, count] of Object.entries(counts)) {
        if (state !== 'total') gauge.set({ state }, count);
      }
    }
    return registry.metrics();
  };
  const host = process.env[ENV.host] ?? '127.0.0.1';
  const server = await servePages({ host, port }, { '/metrics': metrics });
  // Neither the port nor a scraper's open connection keeps a finished driver alive.
  server.unref().on('connection', (socket) => socket.unref());
  backend.stopped.addEventListener('abort', () => server.close());
}
