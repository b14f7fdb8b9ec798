import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { codeOf, KindlingError, messageOf } from '../../common/errors.ts';
import type { Content } from './applications.ts';

export interface UiServerOptions extends Content {
  host: string;
  port: number;
  /** How many ports to try, from `port` upwards. */
  tries: number;
}

export interface UiServer {
  url: string;
  port: number;
  close(): Promise<void>;
}

const LAST_PORT = 65_535;

const SAFE_HEADERS = new Map([
  [
    'content-security-policy',
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'",
  ],
  ['x-content-type-options', 'nosniff'],
  ['referrer-policy', 'no-referrer'],
  ['cache-control', 'no-store'],
]);

export const isLoopback = (host: string) =>
  /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);

export const httpUrl = (host: string, port: number) =>
  `http://${isIPv6(host) ? `[${host}]` : host}:${port}`;

/** Most drivers never get a request, so the routes and their libraries load with the first. */
export async function startUiServer(options: UiServerOptions): Promise<UiServer> {
  let router: Promise<RequestListener> | undefined;
  const isPrivate = isLoopback(options.host);
  const server = createServer((request, response) => {
    const refuse = (status: number, message: string) =>
      response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' }).end(message);
    response.setHeaders(SAFE_HEADERS);
    // A page from elsewhere can make its own name resolve to loopback, but cannot change `Host`.
    if (isPrivate && !isLoopback(request.headers.host?.replace(/:\d+$/, '') ?? '')) {
      refuse(403, 'This server listens on loopback, and answers only to localhost or 127.0.0.1.');
    } else if (request.method !== 'GET' && request.method !== 'HEAD') {
      response.setHeader('allow', 'GET, HEAD');
      refuse(405, 'This server is read-only.');
    } else {
      router ??= import('./router.ts').then(({ createRouter }) => createRouter(options));
      router.then(
        (route) => route(request, response),
        (error: unknown) => refuse(500, `The UI cannot be loaded: ${messageOf(error)}`),
      );
    }
  });
  if (options.kind !== 'history') server.unref().on('connection', (socket) => socket.unref());

  const port = await listenOnFreePort(server, options);
  return {
    url: httpUrl(options.host, port),
    port,
    close: async () => {
      server.close();
      server.closeAllConnections();
    },
  };
}

async function listenOnFreePort(server: Server, options: UiServerOptions): Promise<number> {
  const { host, port: first, tries } = options;
  const last = Math.min(first + tries - 1, LAST_PORT);
  for (let port = first; ; port++) {
    try {
      // In a worker of Node's `cluster`, the port would otherwise be shared with the others.
      await once(server.listen({ host, port, exclusive: true }), 'listening');
      return (server.address() as AddressInfo).port;
    } catch (error) {
      if (codeOf(error) !== 'EADDRINUSE') {
        throw new KindlingError(`Cannot listen on ${host}, port ${port}: ${messageOf(error)}`);
      }
      if (port < last) continue;
      const taken = last > first ? `ports ${first} to ${last} are` : `port ${first} is`;
      throw new KindlingError(`Cannot listen on ${host}: ${taken} in use.`);
    }
  }
}
