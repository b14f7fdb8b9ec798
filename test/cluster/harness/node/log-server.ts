import { createServer } from 'node:https';
import { pipeline } from 'node:stream/promises';
import { nodeIp, ports } from '../addresses.ts';
import { tls } from './api.ts';
import type { LogQuery } from './container-log.ts';
import type { Container } from './container.ts';

type FindContainer = (namespace: string, pod: string, name: string) => Container | undefined;

/** Serves the one kubelet route that `kubectl logs` needs, to the API server alone. */
export function serveLogs(findContainer: FindContainer): void {
  createServer({ ...tls, requestCert: true }, (request, response) => {
    const { pathname, searchParams } = new URL(request.url ?? '', `https://${nodeIp}`);
    const [, route, namespace = '', pod = '', name = ''] = pathname.split('/');
    if (route !== 'containerLogs') {
      response.writeHead(501).end('the test node serves logs, but not exec or port-forward');
      return;
    }
    const container = findContainer(namespace, pod, name);
    const log = searchParams.get('previous') === 'true' ? container?.previousLog : container?.log;
    if (!log) {
      const reason = container?.status.state?.waiting?.reason ?? 'ContainerCreating';
      response
        .writeHead(400)
        .end(`container "${name}" in pod "${pod}" is waiting to start: ${reason}`);
      return;
    }
    response.writeHead(200, { 'content-type': 'text/plain' }).flushHeaders();
    // A reader that hangs up is no error.
    pipeline(log.read(parseQuery(searchParams)), response).catch(() => {});
  }).listen(ports.nodeAgent, nodeIp);
}

function parseQuery(parameters: URLSearchParams): LogQuery {
  const { follow, timestamps, tailLines, sinceTime, sinceSeconds } = Object.fromEntries(parameters);
  const since = sinceSeconds ? Date.now() - Number(sinceSeconds) * 1000 : sinceTime;
  return {
    follow: follow === 'true',
    timestamps: timestamps === 'true',
    tailLines: tailLines ? Number(tailLines) : undefined,
    since: since ? new Date(since) : undefined,
  };
}
