import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { Releasable } from '../../common/protocol/messages.ts';

/** A collection is forced after this many new things, or after `PAUSE_MS` if there are a few. */
const MANY = 64;
const PAUSE_MS = 5000;
/** The driver spends at most one part in this many on forced collections. */
const DUTY_CYCLE = 20;

const keyOf = ({ kind, id }: Releasable) => `${kind}/${id}`;

let collect: (() => void) | undefined;

function collectGarbage(): void {
  if (!collect) setFlagsFromString('--expose-gc');
  (collect ??= runInNewContext('gc') as () => void)();
}

/**
 * Releases shuffles, caches and broadcasts once the program can no longer reach them. A driver
 * makes too little garbage for V8 to notice that in time, so the cleaner forces collections.
 */
export class Cleaner {
  readonly #registry: FinalizationRegistry<Releasable>;
  readonly #interval: number;
  /** What has yet to be released, each under the token that takes it out of the registry. */
  readonly #watched = new Map<string, Releasable>();
  readonly #recent = new Set<string>();
  #lastRun = performance.now();
  #lastCost = 0;

  constructor(interval: number, release: (what: Releasable) => void) {
    this.#interval = interval;
    this.#registry = new FinalizationRegistry(release);
  }

  /** Releases `what` some time after `owner` has become garbage. */
  watch(owner: object, what: Releasable): void {
    this.#registry.register(owner, what, what);
    this.#watched.set(keyOf(what), what);
    this.#recent.add(keyOf(what));
  }

  /** It has been released, so no collection need be forced for it. */
  forget(what: Releasable): void {
    const token = this.#watched.get(keyOf(what));
    if (token) this.#registry.unregister(token);
    this.#watched.delete(keyOf(what));
    this.#recent.delete(keyOf(what));
  }

  tick(now: number): void {
    const recent = this.#recent.size;
    const wait = recent >= MANY ? 0 : recent > 1 ? PAUSE_MS : Infinity;
    const pause = Math.min(this.#interval, Math.max(wait, DUTY_CYCLE * this.#lastCost));
    if (this.#watched.size === 0 || now - this.#lastRun < pause) return;
    collectGarbage();
    this.#recent.clear();
    this.#lastRun = performance.now();
    this.#lastCost = this.#lastRun - now;
  }
}
