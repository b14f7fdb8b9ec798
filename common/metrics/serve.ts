import type { Server } from 'node:http';
import { ENV } from '../environment.ts';
import { messageOf } from '../errors.ts';
import { servePages, type Page } from '../kubernetes/page-server.ts';
import { log } from '../log.ts';

/**
 * Serves `/metrics` on a port of its own, which needs no token since it has nothing else. A port
 * that is taken costs the metrics, and not the job.
 */
export async function serveMetrics(port: number, metrics: Page): Promise<Server | undefined> {
  const host = process.env[ENV.host] || '127.0.0.1';
  try {
    const server = await servePages({ host, port }, { '/metrics': metrics });
    // Neither the port nor a scraper's open connection keeps a finished process alive.
    return server.unref().on('connection', (socket) => socket.unref());
  } catch (error) {
    log.warn(
      `No metrics are served: ${messageOf(error)}. Choose another port with spec.monitoring.prometheus.port.`,
    );
    return undefined;
  }
}
