/** A map that forgets its oldest finished entries when it has more than `limit`. */
export class Retained<Key, Value> extends Map<Key, Value> {
  dropped = 0;
  readonly #limit: number;
  readonly #isFinished: (value: Value) => boolean;

  constructor(limit: number, isFinished: (value: Value) => boolean) {
    super();
    this.#limit = limit;
    this.#isFinished = isFinished;
  }

  /** Gives what it has dropped. */
  trim(): Value[] {
    const dropped: Value[] = [];
    for (const [key, value] of this) {
      if (this.size <= this.#limit) break;
      if (!this.#isFinished(value)) continue;
      this.delete(key);
      dropped.push(value);
    }
    this.dropped += dropped.length;
    return dropped;
  }
}
