import { once } from 'node:events';
import {
  createServer,
  request as httpRequest,
  type IncomingMessage,
  type ServerResponse,
} from 'node:http';
import { buffer } from 'node:stream/consumers';
import { listenOnLoopback } from './s3-server.ts';

export type Fault =
  /** Answers in the server's place. */
  | { status: number; body: string }
  /** Passes the request on, then cuts the connection, or falls silent, part-way through the body. */
  | { afterBytes: number; connection: 'cut' | 'silent' }
  /** Passes the request on, and cuts the connection before any answer. */
  | 'lose the answer';

/** Stands between a client and an S3 server, to record requests and to make some go wrong. */
export class S3Proxy {
  endpoint = '';
  /** Each request so far, as `METHOD /bucket/key?query`. */
  requests: string[] = [];
  bytesServed = 0;
  /** Asked about each request, which waits for the answer. */
  faultFor: (request: string) => Fault | void | Promise<Fault | void> = () => {};
  readonly #target: string;
  readonly #server = createServer((request, response) => {
    this.#relay(request, response).catch(() => response.destroy());
  });

  constructor(target: string) {
    this.#target = target;
  }

  async start(): Promise<this> {
    this.endpoint = await listenOnLoopback(this.#server);
    return this;
  }

  /** Applies `fault` to the next `times` requests that match. */
  fail(pattern: RegExp, fault: Fault, times = Infinity): void {
    let left = times;
    this.faultFor = (request) => (pattern.test(request) && left-- > 0 ? fault : undefined);
  }

  reset(): void {
    this.faultFor = () => {};
    this.requests = [];
    this.bytesServed = 0;
  }

  close(): void {
    this.#server.close().closeAllConnections();
  }

  async #relay(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method, url: path, headers } = request;
    const sent = await buffer(request);
    this.requests.push(`${method} ${path}`);
    const fault = await this.faultFor(`${method} ${path}`);
    if (typeof fault === 'object' && 'status' in fault) {
      return void response.writeHead(fault.status).end(fault.body);
    }

    // The Host header goes on unchanged, since it is signed.
    const forwarded = httpRequest(this.#target, { method, path, headers }).end(sent);
    const [answer] = (await once(forwarded, 'response')) as [IncomingMessage];
    const body = await buffer(answer);
    if (fault === 'lose the answer') return void response.destroy();
    response.writeHead(answer.statusCode!, answer.headers);
    this.bytesServed += Math.min(body.length, fault?.afterBytes ?? Infinity);
    if (!fault || body.length <= fault.afterBytes) return void response.end(body);
    response.write(body.subarray(0, fault.afterBytes), () => {
      if (fault.connection === 'cut') response.destroy();
    });
  }
}
