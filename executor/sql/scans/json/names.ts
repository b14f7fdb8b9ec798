import { spells } from '../text/scanners.ts';
import type { Tape } from './tape.ts';

/** Objects that are used as maps have names without end. */
const MAX_REMEMBERED = 4096;

interface Known<T> {
  spelling: Buffer;
  meaning: T;
  /** The name that came after it the last time. */
  successor?: Known<T>;
}

/** Tells what the names of one kind of object mean. They mostly keep their order, so it guesses first. */
export class Names<T> {
  readonly #tape: Tape;
  readonly #resolve: (name: string) => T;
  readonly #known = new Map<string, Known<T>>();
  #last: Known<T> | undefined;

  constructor(tape: Tape, resolve: (name: string) => T) {
    this.#tape = tape;
    this.#resolve = resolve;
  }

  meaningOf(token: number): T {
    const { bytes, starts, ends } = this.#tape;
    let known = this.#last?.successor;
    if (!known || !spells(known.spelling, bytes, starts[token]!, ends[token]!)) {
      known = this.#lookUp(token);
    }
    this.#last = known;
    return known.meaning;
  }

  #lookUp(token: number): Known<T> {
    const text = this.#tape.text(token);
    let known = this.#known.get(text);
    if (!known) {
      const meaning = this.#resolve(this.#tape.node(token) as string);
      known = { spelling: Buffer.from(text), meaning, successor: undefined };
      if (this.#known.size === MAX_REMEMBERED) return known;
      this.#known.set(text, known);
    }
    if (this.#last) this.#last.successor = known;
    return known;
  }
}
