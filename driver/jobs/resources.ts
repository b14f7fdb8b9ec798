import { serialize } from 'node:v8';
import { KindlingError } from '../../common/errors.ts';
import type { Releasable, Resource } from '../../common/protocol/messages.ts';
import type { MapOutputLocation, Shipment, StageBinary } from '../../common/protocol/plan.ts';
import { serveModule } from '../closure/modules.ts';

/** Answers executors' requests for code, broadcasts and the places of shuffle files. */
export class Resources {
  readonly #published = new Map<string, Uint8Array>();
  readonly #locate: (shuffle: number) => (MapOutputLocation | undefined)[];

  constructor(locate: (shuffle: number) => (MapOutputLocation | undefined)[]) {
    this.#locate = locate;
  }

  publish(kind: 'stage' | 'broadcast', id: number, content: StageBinary | Shipment): void {
    this.#published.set(`${kind} ${id}`, serialize(content));
  }

  withdraw({ kind, id }: Releasable): void {
    this.#published.delete(`${kind} ${id}`);
  }

  async serve(resource: Resource): Promise<Uint8Array> {
    if (resource.kind === 'module') return serveModule(resource.id);
    if (resource.kind === 'mapOutputs') return serialize(this.#locate(resource.id));
    const name = `${resource.kind} ${resource.id}`;
    const bytes = this.#published.get(name);
    if (!bytes) throw new KindlingError(`The task needs ${name}, which has been destroyed.`);
    return bytes;
  }
}
