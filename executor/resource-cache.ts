import type { Releasable, Resource } from '../common/protocol/messages.ts';

interface Entry {
  resource: Resource;
  value: Promise<unknown>;
}

/** Holds what was loaded for each resource until the driver releases it. A failure is not kept. */
export class ResourceCache {
  readonly #entries = new Map<string, Entry>();

  get<T>(resource: Resource, load: () => Promise<T>): Promise<T> {
    const key = `${resource.kind}/${resource.id}`;
    const known = this.#entries.get(key);
    if (known && !isNewer(resource, known.resource)) return known.value as Promise<T>;
    const entry = { resource, value: load() };
    this.#entries.set(key, entry);
    entry.value.catch(() => this.#entries.get(key) === entry && this.#entries.delete(key));
    return entry.value;
  }

  release({ kind, id }: Releasable): void {
    this.#entries.delete(`${kind}/${id}`);
    if (kind === 'stage') this.#entries.delete(`mapOutputs/${id}`);
  }
}

function isNewer(wanted: Resource, known: Resource): boolean {
  return 'version' in wanted && 'version' in known && wanted.version > known.version;
}
