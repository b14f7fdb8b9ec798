/** A wait that can be cut short. While it lasts, it keeps the process alive. */
export class Alarm {
  #hasRung = false;
  #wake: (() => void) | undefined;

  /** Ends the present wait, or else the next. */
  ring(): void {
    this.#hasRung = true;
    this.#wake?.();
  }

  async wait(millis: number): Promise<void> {
    if (!this.#hasRung) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((wake) => {
        this.#wake = wake;
        timer = setTimeout(wake, Math.min(millis, 2 ** 31 - 1));
      });
      clearTimeout(timer);
    }
    this.#hasRung = false;
  }
}
