/**
 * Code that was captured for work whose results are kept: a shuffle, or a cache. Once there are
 * results it never changes, so that a lost one is recomputed as it was. Until then each action
 * captures afresh, since a variable may have been put right after a failure.
 */
export class Snapshot<Code> {
  code: Code | undefined;
  /** The signals of the actions that rely on `code`. Each is aborted when its action ends. */
  #users: AbortSignal[] = [];

  refresh(user: AbortSignal, hasResults: boolean, capture: () => Code): Code {
    this.#users = this.#users.filter(({ aborted }) => !aborted);
    if (!this.code || (!hasResults && this.#users.length === 0)) this.code = capture();
    this.#users.push(user);
    return this.code;
  }
}
