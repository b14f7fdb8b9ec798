import { catalogSettings } from '../../../common/settings/catalog.ts';
import type { StorageLevel } from '../../../common/shared/storage-level.ts';
import { absoluteUrl, childUrl, isS3 } from '../../../common/storage/url.ts';
import type { Engine } from '../../jobs/engine.ts';
import type { QueryCache } from '../execution/cache.ts';
import type { Relation } from '../plan/relation.ts';
import type { DatabaseEntry, Entry } from './entries.ts';
import { DEFAULT_DATABASE } from './names.ts';
import { Secrets } from './secrets.ts';
import { CatalogStore } from './store.ts';

interface CachedEntry {
  level: StorageLevel;
  /** What the query cache knows it by, for as long as its entry and its files stay the same. */
  opened?: { entry: string; relation: Relation };
}

/** The stored catalog, with what one application keeps in memory about its tables. */
export class Warehouse {
  readonly url: string;
  readonly store: CatalogStore;
  readonly secrets = new Secrets();
  readonly #cache: QueryCache;
  readonly #cached = new Map<string, CachedEntry>();

  constructor(engine: Engine, cache: QueryCache) {
    this.url = absoluteUrl(catalogSettings.warehouse.read(engine.settings));
    this.store = new CatalogStore(engine.storage, this.url);
    this.#cache = cache;
  }

  /** The URL of a location as the catalog stores it. */
  urlOf(location: string): string {
    return location.startsWith('/') || isS3(location) ? location : childUrl(this.url, location);
  }

  /** Where a database puts a managed table, as the catalog stores it. */
  locationIn({ name, location }: DatabaseEntry, folder: string): string {
    if (location !== undefined) return childUrl(location, folder);
    return name === DEFAULT_DATABASE ? folder : `${name}.db/${folder}`;
  }

  urlOfDatabase({ name, location }: DatabaseEntry): string {
    return location ?? (name === DEFAULT_DATABASE ? this.url : childUrl(this.url, `${name}.db`));
  }

  /** A table is opened for each query, so that it is never stale, unless it is cached. */
  async relationOf(entry: Entry, open: () => Promise<Relation>): Promise<Relation> {
    const cached = this.#cached.get(entry.id);
    if (!cached) return open();
    const text = JSON.stringify(entry);
    if (cached.opened?.entry === text) return cached.opened.relation;
    const relation = await open();
    this.#close(cached);
    cached.opened = { entry: text, relation };
    this.#cache.persist(relation, cached.level);
    return relation;
  }

  persist({ id }: Entry, level: StorageLevel): void {
    if (!this.#cached.has(id)) this.#cached.set(id, { level });
  }

  isCached({ id }: Entry): boolean {
    return this.#cached.has(id);
  }

  unpersist({ id }: Entry): void {
    this.#close(this.#cached.get(id));
    this.#cached.delete(id);
  }

  /** Files have changed, so whatever is cached is read again at its next use. */
  refresh(): void {
    for (const cached of this.#cached.values()) this.#close(cached);
    this.#cache.invalidate();
  }

  clearCache(): void {
    this.#cached.clear();
    this.#cache.clear();
  }

  #close(cached: CachedEntry | undefined): void {
    if (!cached?.opened) return;
    this.#cache.unpersist(cached.opened.relation);
    cached.opened = undefined;
  }
}
