import type { V1Pod } from '@kubernetes/client-node';
import { kubectl } from './clients.ts';
import type { Namespace } from './namespace.ts';

/** Every version of a namespace's pods, including those that come and go between two looks. */
export class PodHistory {
  /** The oldest first. */
  readonly versions: V1Pod[] = [];
  readonly #path: string;
  #resourceVersion: string;

  private constructor(path: string, resourceVersion: string) {
    this.#path = path;
    this.#resourceVersion = resourceVersion;
  }

  /** Begins a history of the changes from now on. */
  static async start(namespace: Namespace): Promise<PodHistory> {
    const path = `/api/v1/namespaces/${namespace.name}/pods`;
    const { metadata } = JSON.parse(await kubectl(['get', '--raw', path]));
    return new PodHistory(path, metadata.resourceVersion);
  }

  /** Takes in what has happened since the last call. The API server remembers about a minute. */
  async catchUp(): Promise<void> {
    const query = `watch=true&timeoutSeconds=1&resourceVersion=${this.#resourceVersion}`;
    const events = await kubectl(['get', '--raw', `${this.#path}?${query}`]);
    for (const line of events.split('\n').filter(Boolean)) {
      const { type, object } = JSON.parse(line);
      if (type === 'ERROR') throw new Error(`The pods' history has a gap: ${object.message}`);
      this.versions.push(object);
      this.#resourceVersion = object.metadata.resourceVersion;
    }
  }
}
