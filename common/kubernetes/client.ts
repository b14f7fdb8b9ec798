import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { text } from 'node:stream/consumers';
import { KindlingError } from '../errors.ts';
import { ApiError, NOT_FOUND, tolerate } from './api-error.ts';
import type { Connection } from './connection.ts';
import type { KubernetesObject, ObjectName, Resource, Stored } from './objects.ts';

type Query = Record<string, string | number | boolean | undefined>;

/** Some objects of one resource. Without a namespace, those of every namespace. */
export interface Selection {
  namespace?: string;
  labelSelector?: string;
  fieldSelector?: string;
}

export interface DeleteOptions {
  gracePeriodSeconds?: number;
  propagationPolicy?: 'Background' | 'Foreground';
  preconditions?: { uid?: string; resourceVersion?: string };
}

export interface WatchEvent<T> {
  type: 'ADDED' | 'MODIFIED' | 'DELETED' | 'BOOKMARK';
  object: Stored<T>;
}

interface Request {
  query?: Query;
  body?: unknown;
  signal?: AbortSignal;
  /** How long the server may stay silent; 0 is for ever. */
  silenceMs?: number;
}

const DEFAULT_SILENCE_MS = 30_000;
const PAGE_SIZE = 250;

/** A misspelt field in a pod template is refused, where the default would drop it. */
const STRICT = { fieldValidation: 'Strict' };

/** The Kubernetes API as plain JSON, so that lists, reads and watches all give the same shapes. */
export class KubernetesClient {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** Reads an object from the server, never from a cache. */
  get<T extends KubernetesObject>(resource: Resource<T>, name: ObjectName, signal?: AbortSignal) {
    const read = this.#json<Stored<T>>('GET', pathOf(resource, name), { signal });
    return read.catch(tolerate(NOT_FOUND));
  }

  /** Lists objects a page at a time. `trim` keeps a long list small. */
  async list<T extends KubernetesObject>(
    resource: Resource<T>,
    { namespace, ...selectors }: Selection,
    trim: (object: Stored<T>) => Stored<T> = (object) => object,
  ): Promise<{ items: Stored<T>[]; resourceVersion: string }> {
    type Page = { items: Stored<T>[]; metadata: { resourceVersion: string; continue?: string } };
    const items: Stored<T>[] = [];
    let page: Page | undefined;
    do {
      const query: Query = { ...selectors, limit: PAGE_SIZE, continue: page?.metadata.continue };
      page = await this.#json<Page>('GET', pathOf(resource, { namespace }), { query });
      items.push(...page.items.map(trim));
    } while (page.metadata.continue);
    return { items, resourceVersion: page.metadata.resourceVersion };
  }

  /** Creates an object in the namespace that its metadata names. */
  create<T extends KubernetesObject>(resource: Resource<T>, object: T, signal?: AbortSignal) {
    const path = pathOf(resource, { namespace: object.metadata?.namespace });
    const body = withKind(resource, object);
    return this.#json<Stored<T>>('POST', path, { query: STRICT, body, signal });
  }

  /** Replaces an object. It fails with a conflict if the object changed since it was read. */
  replace<T extends KubernetesObject>(
    resource: Resource<T>,
    object: Stored<T>,
    signal?: AbortSignal,
  ) {
    const body = withKind(resource, object);
    return this.#json<Stored<T>>('PUT', pathOf(resource, object.metadata), { body, signal });
  }

  /** Replaces an object's status, on the same condition as `replace`. */
  replaceStatus<T extends KubernetesObject>(resource: Resource<T>, object: Stored<T>) {
    const body = withKind(resource, object);
    return this.#json<Stored<T>>('PUT', `${pathOf(resource, object.metadata)}/status`, { body });
  }

  /** Applies a JSON merge patch. */
  patch<T extends KubernetesObject>(resource: Resource<T>, name: ObjectName, body: Partial<T>) {
    return this.#json<Stored<T>>('PATCH', pathOf(resource, name), { body });
  }

  /** Deletes an object, if it exists. */
  async delete(resource: Resource<KubernetesObject>, name: ObjectName, body: DeleteOptions = {}) {
    await this.#json('DELETE', pathOf(resource, name), { body }).catch(tolerate(NOT_FOUND));
  }

  /** Deletes every selected object. */
  async deleteAll(
    resource: Resource<KubernetesObject>,
    { namespace, ...query }: Selection,
    body: DeleteOptions = {},
  ) {
    await this.#json('DELETE', pathOf(resource, { namespace }), { query, body });
  }

  /**
   * Yields the changes after `resourceVersion` for about `seconds`. A stream that stays silent for
   * much longer has stalled, and throws. A watch does not keep the process alive.
   */
  async *watch<T extends KubernetesObject>(
    resource: Resource<T>,
    { namespace, ...selectors }: Selection,
    options: { resourceVersion: string; seconds: number; signal: AbortSignal },
  ): AsyncGenerator<WatchEvent<T>> {
    const { resourceVersion, seconds: timeoutSeconds, signal } = options;
    const response = await this.#send('GET', pathOf(resource, { namespace }), {
      query: {
        ...selectors,
        watch: true,
        allowWatchBookmarks: true,
        resourceVersion,
        timeoutSeconds,
      },
      silenceMs: timeoutSeconds * 1250,
      signal,
    });
    response.socket.unref();
    let partial = '';
    for await (const chunk of response.setEncoding('utf8')) {
      const lines = (partial + chunk).split('\n');
      partial = lines.pop()!;
      for (const line of lines) {
        const event = JSON.parse(line);
        if (event.type === 'ERROR') throw new ApiError(event.object.code, event.object.message);
        yield event;
      }
    }
  }

  /** Streams a container's log from its start until the container ends. */
  followLog({ namespace, name }: ObjectName, container: string): Promise<AsyncIterable<Buffer>> {
    const path = `/api/v1/namespaces/${namespace}/pods/${name}/log`;
    return this.#send('GET', path, { query: { container, follow: true }, silenceMs: 0 });
  }

  async #json<T>(method: string, path: string, request: Request): Promise<T> {
    return JSON.parse(await text(await this.#send(method, path, request)));
  }

  async #send(method: string, path: string, request: Request): Promise<IncomingMessage> {
    const { query = {}, body, signal, silenceMs = DEFAULT_SILENCE_MS } = request;
    const { server } = this.#connection;
    const url = new URL(server + path);
    for (const [name, value] of Object.entries(query)) {
      if (value !== undefined) url.searchParams.set(name, String(value));
    }
    const payload = body === undefined ? '' : JSON.stringify(body);
    const options = await this.#connection.requestOptions();
    const headers = {
      ...options.headers,
      'user-agent': 'kindling',
      'content-type': method === 'PATCH' ? 'application/merge-patch+json' : 'application/json',
      'content-length': Buffer.byteLength(payload),
    };

    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const send = url.protocol === 'https:' ? httpsRequest : httpRequest;
      const outgoing = send(url, { ...options, method, headers, signal }, resolve);
      outgoing.setTimeout(silenceMs, () => outgoing.destroy(new Error('it went silent')));
      outgoing.on('error', (cause) => {
        const message = `The Kubernetes API at ${server} did not answer: ${cause.message}`;
        reject(new KindlingError(message, { cause }));
      });
      outgoing.end(payload);
    });
    const status = response.statusCode!;
    if (status >= 300) throw new ApiError(status, explanationIn(await text(response)));
    return response;
  }
}

function pathOf(
  { apiVersion, plural }: Resource<KubernetesObject>,
  { namespace, name }: Partial<ObjectName>,
): string {
  const root = apiVersion.includes('/') ? 'apis' : 'api';
  const scope = namespace ? `/namespaces/${encodeURIComponent(namespace)}` : '';
  return `/${root}/${apiVersion}${scope}/${plural}${name ? `/${encodeURIComponent(name)}` : ''}`;
}

/** Puts `apiVersion` and `kind` on an object. The items of a list come without them. */
export function withKind<T extends KubernetesObject>(resource: Resource<T>, object: T): T {
  return { apiVersion: resource.apiVersion, kind: resource.kind, ...object };
}

/** The API server explains in a Status object; a proxy before it answers in plain text. */
function explanationIn(body: string): string {
  try {
    return JSON.parse(body).message ?? body;
  } catch {
    return body.trim();
  }
}
