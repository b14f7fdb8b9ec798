/** A map that forgets its oldest finished entries when it has more than `limit`. */
export class Retained<Key, Value> extends Map<Key, Value> {
  dropped = 0;
  readonly #limit: number;
  readonly #isFinished: (value: Value) => boolean;
  readonly #isRoutine: ((value: Value) => boolean) | undefined;

  /** Routine entries, such as a stream's batches, go first, as long as they are half of all. */
  constructor(
    limit: number,
    isFinished: (value: Value) => boolean,
    isRoutine?: (value: Value) => boolean,
  ) {
    super();
    this.#limit = limit;
    this.#isFinished = isFinished;
    this.#isRoutine = isRoutine;
  }

  /** Gives what it has dropped. */
  trim(): Value[] {
    const routine = this.#isRoutine ? this.#drop(this.#isRoutine, this.#limit / 2) : [];
    return [...routine, ...this.#drop(() => true, Infinity)];
  }

  #drop(isWanted: (value: Value) => boolean, mostSpared: number): Value[] {
    const dropped: Value[] = [];
    let spared = 0;
    for (const [key, value] of this) {
      if (this.size <= this.#limit || spared > mostSpared) break;
      if (this.#isFinished(value) && isWanted(value)) {
        this.delete(key);
        dropped.push(value);
      } else spared++;
    }
    this.dropped += dropped.length;
    return dropped;
  }
}
