import { log } from '../../../../common/log.ts';

/** For what each of a stream's many listings would find again. */
export class Warnings {
  readonly #given = new Set<string>();

  once(kind: string, message: string): void {
    if (!this.#given.has(kind)) log.warn(message);
    this.#given.add(kind);
  }
}
