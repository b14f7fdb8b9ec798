import { WHEN_CAPTURED } from '../common/closure/contract.ts';
import { KindlingError } from '../common/errors.ts';
import type { Handle } from '../common/protocol/plan.ts';
import { callSite } from './closure/call-site.ts';
import type { Engine } from './jobs/engine.ts';
import type { Captured, Shipper, Treatment } from './jobs/shipper.ts';

/** A value that crosses to each executor once, and that its tasks share. They must not change it. */
export class Broadcast<T> {
  readonly id: number;
  readonly #engine: Engine;
  /** The capture keeps any broadcast within the value alive. */
  #content: { value: T; captured: Captured } | undefined;

  /** @internal */
  constructor(engine: Engine, value: T) {
    const root = { value, label: 'the value passed to broadcast()', site: callSite() };
    const captured = engine.shipper.capture([root], 'no accumulators');
    this.id = engine.newId('broadcast');
    this.#engine = engine;
    this.#content = { value, captured };
    engine.resources.publish('broadcast', this.id, captured.shipment);
    engine.cleaner.watch(this, { kind: 'broadcast', id: this.id });
  }

  get value(): T {
    if (!this.#content) throw new KindlingError(`Broadcast ${this.id} has been destroyed.`);
    return this.#content.value;
  }

  /** Frees the executors' copies. A later task fetches the value again. */
  unpersist(): void {
    this.#engine.cluster.sendToAll({ type: 'release', what: { kind: 'broadcast', id: this.id } });
  }

  /** Frees every copy, for good. */
  destroy(): void {
    this.#content = undefined;
    this.#engine.release({ kind: 'broadcast', id: this.id });
  }

  /** @internal */
  [WHEN_CAPTURED](shipper: Shipper): Treatment {
    if (this.#content && shipper === this.#engine.shipper) {
      const payload: Handle = { kind: 'broadcast', id: this.id };
      return { kind: 'handle', payload, classes: this.#content.captured.classes };
    }
    const what = this.#content ? "another context's broadcast" : 'a destroyed broadcast';
    return { kind: 'refuse', what, fix: 'Broadcast the value again.' };
  }
}
