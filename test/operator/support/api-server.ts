import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { ApiError } from '../../../common/kubernetes/api-error.ts';
import { KubernetesClient, type DeleteOptions } from '../../../common/kubernetes/client.ts';
import type { AnyObject, Plural } from './kinds.ts';
import { ObjectStore, type Change } from './object-store.ts';

export interface ApiRequest {
  /** The name that was given to `client`. */
  user: string;
  verb: string;
  plural: Plural;
  namespace?: string;
  name?: string;
  subresource?: string;
  query: URLSearchParams;
  body: AnyObject & DeleteOptions;
}

const PATH = /^\/(?:api|apis\/[^/]+)\/v1(?:\/namespaces\/([^/]+))?\/([^/]+)\/?([^/]+)?\/?(.+)?$/;
const VERBS: Record<string, string> = {
  GET: 'get',
  POST: 'create',
  PUT: 'update',
  PATCH: 'patch',
  DELETE: 'delete',
};

function selects({ namespace, query }: ApiRequest, object: AnyObject): boolean {
  const terms = (name: string) =>
    query
      .get(name)
      ?.split(',')
      .map((term) => term.split('=')) ?? [];
  const field = (path: string) =>
    path.split('.').reduce<unknown>((value, key) => Reflect.get(value ?? {}, key), object);
  return (
    (!namespace || object.metadata.namespace === namespace) &&
    terms('labelSelector').every(([key = '', value]) => object.metadata.labels?.[key] === value) &&
    terms('fieldSelector').every(([path = '', value]) => field(path) === value)
  );
}

/** A stand-in for Kubernetes' API server, with the faults of a real one on demand. */
export class ApiServer {
  readonly store = new ObjectStore();
  readonly requests: ApiRequest[] = [];
  readonly logs = new Map<string, string>();
  /** Runs before each request. An ApiError that it throws is the answer; any other hangs up. */
  admit: (request: ApiRequest) => void = () => {};
  /** Runs after each request has taken effect, and may throw likewise. */
  answer: (request: ApiRequest) => void = () => {};
  /** Resources whose watches, old and new, say nothing. */
  readonly silenced = new Set<string>();
  url = '';
  readonly #server = createServer((request, response) => void this.#serve(request, response));
  #compactedAt = 0;

  /** Starts a server that stops when the current test ends. */
  static async start(): Promise<ApiServer> {
    const api = new ApiServer();
    api.store.setMaxListeners(0);
    await once(api.#server.listen(0, '127.0.0.1'), 'listening');
    api.url = `http://127.0.0.1:${(api.#server.address() as AddressInfo).port}`;
    onTestFinished(() => api.#server.close().closeAllConnections());
    return api;
  }

  client(user = 'test'): KubernetesClient {
    const requestOptions = async () => ({ headers: { authorization: user } });
    return new KubernetesClient({ server: this.url, namespace: 'default', requestOptions });
  }

  kubeconfig(): string {
    return JSON.stringify({
      clusters: [{ name: 'a', cluster: { server: this.url, 'insecure-skip-tls-verify': true } }],
      users: [{ name: 'a', user: { token: 'test' } }],
      contexts: [{ name: 'a', context: { cluster: 'a', user: 'a', namespace: 'default' } }],
      'current-context': 'a',
    });
  }

  /** Breaks every connection, as a restart does. */
  dropConnections(): void {
    this.#server.closeAllConnections();
  }

  /** Forgets the changes so far, so that a watch from before now gets a 410. */
  compact(): void {
    this.#compactedAt = this.store.version;
  }

  async #serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      const { pathname, searchParams: query } = new URL(incoming.url!, this.url);
      const [, namespace, resource, name = '', subresource] = PATH.exec(pathname)!;
      const plural = resource as Plural;
      const collective: Record<string, string> = {
        get: query.has('watch') ? 'watch' : 'list',
        delete: 'deletecollection',
      };
      const single = VERBS[incoming.method!]!;
      const verb = (!name && collective[single]) || single;
      const body = JSON.parse((await text(incoming)) || '{}');
      const user = incoming.headers.authorization!;
      const request = { user, verb, plural, namespace, name, subresource, query, body };

      this.admit(request);
      this.requests.push(request);
      if (verb === 'watch') return this.#watch(request, response);
      const result =
        subresource === 'log' ? this.logs.get(name) : JSON.stringify(this.#do(request));
      this.answer(request);
      response.end(result);
    } catch (error) {
      if (!(error instanceof ApiError)) return void response.destroy();
      response.writeHead(error.status).end(JSON.stringify({ message: error.message }));
    }
  }

  #do(request: ApiRequest): unknown {
    const { verb, plural, namespace, name = '', subresource, query, body } = request;
    const { store } = this;
    const selected = () => store.list(plural).filter((object) => selects(request, object));
    switch (verb) {
      case 'list': {
        const start = Number(query.get('continue'));
        const end = start + Number(query.get('limit'));
        const more = end < selected().length ? String(end) : undefined;
        const metadata = { resourceVersion: String(store.version), continue: more };
        return { metadata, items: selected().slice(start, end) };
      }
      case 'create':
        return store.create(plural, body);
      case 'update':
        return store.replace(plural, body, subresource);
      case 'patch':
        return store.patch(plural, name, body, namespace);
      case 'delete':
        return store.delete(plural, name, namespace, body);
      case 'deletecollection':
        return selected().map(({ metadata }) => store.delete(plural, metadata.name, namespace));
    }
    const object = store.get(plural, name, namespace);
    if (!object) throw new ApiError(404, `${plural} "${name}" not found`);
    return object;
  }

  #watch(request: ApiRequest, response: ServerResponse): void {
    const from = Number(request.query.get('resourceVersion'));
    response.flushHeaders();
    if (from < this.#compactedAt) {
      const object = { code: 410, message: 'too old resource version' };
      return void response.end(`${JSON.stringify({ type: 'ERROR', object })}\n`);
    }
    // A stream that has once been silent has missed changes, and stays silent.
    let stalled = false;
    const send = ({ plural, type, object }: Change) => {
      if (plural !== request.plural || !selects(request, object)) return;
      stalled ||= this.silenced.has(plural);
      if (!stalled) response.write(`${JSON.stringify({ type, object })}\n`);
    };
    this.store.history
      .filter(({ object }) => Number(object.metadata.resourceVersion) > from)
      .forEach(send);
    this.store.on('change', send);
    response.on('close', () => this.store.off('change', send));
  }
}
