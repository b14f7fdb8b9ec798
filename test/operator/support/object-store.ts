import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { ApiError } from '../../../common/kubernetes/api-error.ts';
import type { DeleteOptions } from '../../../common/kubernetes/client.ts';
import { timestamp } from '../../../common/kubernetes/objects.ts';
import type { AnyObject, Kinds, Plural } from './kinds.ts';

export interface Change {
  plural: Plural;
  type: 'ADDED' | 'MODIFIED' | 'DELETED';
  object: AnyObject;
}

function merged(target: unknown, patch: unknown): unknown {
  if (patch?.constructor !== Object) return patch;
  const result: Record<string, unknown> = { ...(target as object) };
  for (const [key, value] of Object.entries(patch as object)) {
    if (value === null) delete result[key];
    else result[key] = merged(result[key], value);
  }
  return result;
}

/** The API server's storage: versions, generations, conflicts, and garbage collection. */
export class ObjectStore extends EventEmitter<{ change: [Change] }> {
  readonly history: Change[] = [];
  version = 1;
  /** Whether a deleted pod stays until `remove`, as it does while a kubelet stops it. */
  podsLinger = false;
  readonly #objects = new Map<string, Omit<Change, 'type'>>();

  get<P extends Plural>(plural: P, name: string, namespace = 'default') {
    return this.#objects.get(`${plural}/${namespace}/${name}`)?.object as Kinds[P] | undefined;
  }

  list<P extends Plural>(plural: P) {
    return [...this.#objects.values()].flatMap((each) =>
      each.plural === plural ? each.object : [],
    ) as Kinds[P][];
  }

  create<P extends Plural>(plural: P, draft: object) {
    const object = draft as AnyObject;
    const { name, namespace = 'default' } = object.metadata;
    if (this.get(plural, name, namespace)) throw new ApiError(409, `"${name}" already exists`);
    const identity = { uid: randomUUID(), generation: 1, creationTimestamp: timestamp(Date.now()) };
    const metadata = { ...object.metadata, namespace, ...identity };
    return this.#commit(plural, 'ADDED', { ...object, metadata }) as Kinds[P];
  }

  replace(plural: Plural, object: AnyObject, subresource?: string) {
    const { name, namespace, resourceVersion } = object.metadata;
    const old = this.#require(plural, name, namespace);
    if (resourceVersion !== old.metadata.resourceVersion) throw new ApiError(409, 'modified');
    if (subresource) return this.#commit(plural, 'MODIFIED', { ...old, status: object.status });
    const generation = old.metadata.generation + (isDeepStrictEqual(old.spec, object.spec) ? 0 : 1);
    const metadata = { ...object.metadata, generation };
    return this.#commit(plural, 'MODIFIED', { ...object, metadata });
  }

  patch<P extends Plural>(plural: P, name: string, patch: object, namespace = 'default') {
    const object = merged(this.#require(plural, name, namespace), patch) as AnyObject;
    return this.replace(plural, object) as Kinds[P];
  }

  delete(plural: Plural, name: string, namespace = 'default', options: DeleteOptions = {}) {
    const { metadata } = this.#require(plural, name, namespace);
    for (const [field, value] of Object.entries(options.preconditions ?? {})) {
      if (metadata[field as 'uid' | 'resourceVersion'] !== value)
        throw new ApiError(409, 'Precondition failed');
    }
    if (plural !== 'pods' || !this.podsLinger) return this.remove(plural, name, namespace);
    const deletionTimestamp = timestamp(Date.now());
    return this.patch(plural, name, { metadata: { deletionTimestamp } }, namespace);
  }

  /** Removes an object at once, and deletes what it owns. */
  remove(plural: Plural, name: string, namespace = 'default') {
    const gone = this.#commit(plural, 'DELETED', this.#require(plural, name, namespace));
    for (const { plural: each, object } of this.#objects.values()) {
      if (object.metadata.ownerReferences?.some(({ uid }) => uid === gone.metadata.uid)) {
        this.delete(each, object.metadata.name, namespace);
      }
    }
    return gone;
  }

  #require(plural: Plural, name: string, namespace: string): AnyObject {
    const object = this.get(plural, name, namespace);
    if (!object) throw new ApiError(404, `${plural} "${name}" not found`);
    return object;
  }

  #commit(plural: Plural, type: Change['type'], draft: AnyObject): AnyObject {
    const object: AnyObject = JSON.parse(JSON.stringify(draft));
    object.metadata.resourceVersion = String(++this.version);
    const key = `${plural}/${object.metadata.namespace}/${object.metadata.name}`;
    if (type === 'DELETED') this.#objects.delete(key);
    else this.#objects.set(key, { plural, object });
    this.history.push({ plural, type, object });
    this.emit('change', { plural, type, object });
    return object;
  }
}
