import type { KubernetesClient } from '../../common/kubernetes/client.ts';
import { Informer, type InformerOptions } from '../../common/kubernetes/informer.ts';
import type { KubernetesObject, Resource, Stored } from '../../common/kubernetes/objects.ts';

/** The part of a cluster that an operator looks after. */
export interface Scope {
  client: KubernetesClient;
  /** Empty for every namespace. */
  namespaces: string[];
}

const EVERYWHERE = '';

/** The objects of one resource in a scope. Chosen namespaces need no cluster-wide rights. */
export class Cache<T extends KubernetesObject> {
  readonly resource: Resource<T>;
  readonly synced: Promise<unknown>;
  readonly #informers = new Map<string, Informer<T>>();

  constructor(
    { client, namespaces }: Scope,
    resource: Resource<T>,
    options: Pick<InformerOptions<T>, 'onChange' | 'trim'> & { labelSelector?: string },
  ) {
    this.resource = resource;
    for (const namespace of new Set(namespaces.length > 0 ? namespaces : [EVERYWHERE])) {
      const selection = { namespace, labelSelector: options.labelSelector };
      this.#informers.set(namespace, new Informer(client, resource, { ...options, selection }));
    }
    this.synced = Promise.all([...this.#informers.values()].map(({ synced }) => synced));
  }

  get(key: string): Stored<T> | undefined {
    return this.#informerOf(key.slice(0, key.indexOf('/')))?.get(key);
  }

  values(): Stored<T>[] {
    return [...this.#informers.values()].flatMap((informer) => [...informer.values()]);
  }

  remember(object: Stored<T>): void {
    this.#informerOf(object.metadata.namespace)?.remember(object);
  }

  stop(): void {
    for (const informer of this.#informers.values()) informer.stop();
  }

  #informerOf(namespace: string): Informer<T> | undefined {
    return this.#informers.get(namespace) ?? this.#informers.get(EVERYWHERE);
  }
}
