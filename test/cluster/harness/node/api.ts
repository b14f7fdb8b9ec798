// The node agent's client. It shares no code with the product's, so that their bugs cannot cancel out.
import { readFileSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { Agent, request } from 'node:https';
import { json, text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import type { KubernetesListObject, KubernetesObject } from '@kubernetes/client-node';
import { nodeIp, ports } from '../addresses.ts';
import { credentialFiles } from '../setup/credentials.ts';

const cert = readFileSync(credentialFiles.certificate);

/** Serves as a client's and as a server's TLS options. */
export const tls = { ca: cert, cert, key: readFileSync(credentialFiles.key) };

const agent = new Agent({ ...tls, keepAlive: true });

type Method = 'GET' | 'POST' | 'PATCH' | 'DELETE';

/** The API server understood a request and said no, so repeating it would not help. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** Calls the API server, and keeps trying while it is away. A PATCH is a strategic merge. */
export async function call<T>(method: Method, path: string, body?: object): Promise<T> {
  for (;;) {
    try {
      return (await json(await open(method, path, body))) as T;
    } catch (error) {
      if (error instanceof Refusal) throw error;
      console.error(`${method} ${path}: ${error}`);
      await delay(1000);
    }
  }
}

/** For `.catch`: lets the given refusals pass, and rethrows all else. */
export function ignoring(...statuses: number[]): (error: unknown) => undefined {
  return (error) => {
    if (error instanceof Refusal && statuses.includes(error.status)) return undefined;
    throw error;
  };
}

/** Mirrors a collection for ever, and calls `onChange` with all its objects, by UID. */
export async function mirror<T extends KubernetesObject>(
  path: string,
  query: Record<string, string>,
  onChange: (objects: ReadonlyMap<string, T>) => void,
): Promise<never> {
  const uidOf = (object: T) => object.metadata?.uid ?? '';
  const url = (extra = {}) => `${path}?${new URLSearchParams({ ...query, ...extra })}`;
  for (;;) {
    try {
      const { items, metadata } = await call<KubernetesListObject<T>>('GET', url());
      const objects = new Map(items.map((object) => [uidOf(object), object]));
      onChange(objects);
      const watch = url({ watch: 'true', resourceVersion: metadata?.resourceVersion });
      for await (const line of linesOf(await open('GET', watch))) {
        const { type, object } = JSON.parse(line);
        if (type === 'ERROR') break;
        if (type === 'DELETED') objects.delete(uidOf(object));
        else objects.set(uidOf(object), object);
        onChange(objects);
      }
    } catch (error) {
      console.error(`Watching ${path}: ${error}`);
      await delay(1000);
    }
  }
}

async function open(method: Method, path: string, body?: object): Promise<IncomingMessage> {
  const payload = body === undefined ? '' : JSON.stringify(body);
  const headers = {
    'content-type': `application/${method === 'PATCH' ? 'strategic-merge-patch+json' : 'json'}`,
    'content-length': Buffer.byteLength(payload),
  };
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    const options = { host: nodeIp, port: ports.api, method, path, headers, agent };
    request(options, resolve).on('error', reject).end(payload);
  });
  const status = response.statusCode ?? 500;
  if (status < 300) return response;
  const answer = await text(response);
  if (status === 429 || status >= 500) throw new Error(`${status} ${answer}`);
  throw new Refusal(status, JSON.parse(answer).message);
}

async function* linesOf(response: IncomingMessage): AsyncGenerator<string> {
  let rest = '';
  for await (const chunk of response.setEncoding('utf8')) {
    const lines = (rest + chunk).split('\n');
    rest = lines.pop() ?? '';
    yield* lines;
  }
}
