import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../errors.ts';
import { log } from '../log.ts';
import { ApiError } from './api-error.ts';
import type { KubernetesClient, Selection } from './client.ts';
import { keyOf, type KubernetesObject, type Resource, type Stored } from './objects.ts';

export interface InformerOptions<T> {
  selection: Selection;
  /** Hears of every object that appears, changes or goes. One that goes comes in its last state. */
  onChange(object: Stored<T>, gone: boolean): void;
  /** Drops the parts of an object that are not worth their memory. */
  trim?(object: Stored<T>): Stored<T>;
  /** How long one watch request lasts, which bounds how long a stalled one goes unnoticed. */
  watchSeconds?: number;
}

const GONE = 410;
const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 5000;

const versionOf = (object: Stored<KubernetesObject>) => BigInt(object.metadata.resourceVersion);

/** A copy of some objects that follows the API server through every failure, until it is stopped. */
export class Informer<T extends KubernetesObject> {
  /** Resolves once the first list has arrived. */
  readonly synced: Promise<void>;
  readonly #client: KubernetesClient;
  readonly #resource: Resource<T>;
  readonly #options: InformerOptions<T>;
  readonly #objects = new Map<string, Stored<T>>();
  readonly #stopping = new AbortController();
  /** Every change up to this version has been seen. Unset when a new list is needed. */
  #version: string | undefined;
  /** Writes that were remembered while a list was due, and that the list may predate. */
  #overtaking: Stored<T>[] = [];

  constructor(client: KubernetesClient, resource: Resource<T>, options: InformerOptions<T>) {
    this.#client = client;
    this.#resource = resource;
    this.#options = options;
    this.synced = new Promise((resolve) => void this.#follow(resolve));
  }

  get(key: string): Stored<T> | undefined {
    return this.#objects.get(key);
  }

  values(): Iterable<Stored<T>> {
    return this.#objects.values();
  }

  /** Takes in the answer to a write, so that the writer never reads an older state afterwards. */
  remember(object: Stored<T>): void {
    if (this.#version === undefined) this.#overtaking.push(object);
    else if (versionOf(object) <= BigInt(this.#version)) return;
    this.#advance(this.#trim(object));
  }

  stop(): void {
    this.#stopping.abort();
  }

  async #follow(onSynced: () => void): Promise<void> {
    const { signal } = this.#stopping;
    let pauseMs = FIRST_PAUSE_MS;
    while (!signal.aborted) {
      try {
        const version = this.#version ?? (await this.#list());
        onSynced();
        await this.#watch(version);
        pauseMs = FIRST_PAUSE_MS;
      } catch (error) {
        if (signal.aborted) return;
        // After a broken connection the watch resumes. After a refusal its version is suspect.
        if (error instanceof ApiError) this.#version = undefined;
        const routine = error instanceof ApiError && error.status === GONE;
        log[routine ? 'debug' : 'warn'](`Watching ${this.#resource.plural}: ${messageOf(error)}`);
        pauseMs = Math.min(pauseMs * 2, LONGEST_PAUSE_MS);
      }
      await sleep(pauseMs, undefined, { ref: false });
    }
  }

  async #list(): Promise<string> {
    const { items, resourceVersion } = await this.#client.list(
      this.#resource,
      this.#options.selection,
      (object) => this.#trim(object),
    );
    const newer = this.#overtaking.filter((object) => versionOf(object) > BigInt(resourceVersion));
    const current = new Map(items.map((object) => [keyOf(object.metadata), object]));
    for (const object of newer) current.set(keyOf(object.metadata), this.#trim(object));
    this.#overtaking = [];
    this.#version = resourceVersion;

    for (const [key, object] of this.#objects) if (!current.has(key)) this.#drop(object);
    for (const object of current.values()) this.#put(object);
    return resourceVersion;
  }

  async #watch(resourceVersion: string): Promise<void> {
    const { selection, watchSeconds: seconds = 60 } = this.#options;
    const options = { resourceVersion, seconds, signal: this.#stopping.signal };
    for await (const { type, object } of this.#client.watch(this.#resource, selection, options)) {
      this.#version = object.metadata.resourceVersion;
      if (type === 'BOOKMARK') continue;
      if (type !== 'DELETED') this.#advance(this.#trim(object));
      else if (!this.#knowsLaterThan(object)) this.#drop(this.#trim(object));
    }
  }

  #knowsLaterThan(object: Stored<T>): boolean {
    const known = this.#objects.get(keyOf(object.metadata));
    return known !== undefined && versionOf(known) > versionOf(object);
  }

  #advance(object: Stored<T>): void {
    if (!this.#knowsLaterThan(object)) this.#put(object);
  }

  #put(object: Stored<T>): void {
    const key = keyOf(object.metadata);
    const known = this.#objects.get(key);
    if (known?.metadata.resourceVersion === object.metadata.resourceVersion) return;
    // The same name with another UID is a deletion and a creation, not an update.
    if (known && known.metadata.uid !== object.metadata.uid) this.#drop(known);
    this.#objects.set(key, object);
    this.#options.onChange(object, false);
  }

  #drop(object: Stored<T>): void {
    this.#objects.delete(keyOf(object.metadata));
    this.#options.onChange(object, true);
  }

  #trim(object: Stored<T>): Stored<T> {
    const { managedFields: _, ...metadata } = object.metadata;
    const lean = { ...object, metadata };
    return this.#options.trim?.(lean) ?? lean;
  }
}
