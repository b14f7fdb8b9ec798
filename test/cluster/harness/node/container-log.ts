import { EventEmitter, once } from 'node:events';
import type { Readable } from 'node:stream';

export interface LogQuery {
  follow: boolean;
  timestamps: boolean;
  tailLines?: number;
  since?: Date;
}

/** As much as a kubelet keeps before it rotates a log. */
const maxCharacters = 10 * 2 ** 20;

/** What one run of a container printed, with stdout and stderr interleaved by whole lines. */
export class ContainerLog {
  readonly #lines: { time: Date; text: string }[] = [];
  readonly #changes = new EventEmitter().setMaxListeners(0);
  #dropped = 0;
  #characters = 0;
  #closed = false;

  /** Collects the streams, and resolves when they have all ended. */
  async record(...streams: Readable[]): Promise<void> {
    await Promise.all(streams.map((stream) => this.#collect(stream)));
    this.#closed = true;
    this.#changes.emit('change');
  }

  /** The last lines, as many as Kubernetes puts in a termination message. */
  tail(): string {
    const lines = this.#lines.slice(-80).map(({ text }) => text);
    return lines.join('').slice(-2048);
  }

  async *read({
    follow,
    timestamps,
    tailLines = Infinity,
    since,
  }: LogQuery): AsyncGenerator<string> {
    let position = this.#dropped + Math.max(0, this.#lines.length - tailLines);
    for (;;) {
      const lines = this.#lines.slice(Math.max(0, position - this.#dropped));
      position = this.#dropped + this.#lines.length;
      const changed = follow && !this.#closed ? once(this.#changes, 'change') : undefined;
      yield lines
        .filter(({ time }) => since === undefined || time >= since)
        .map(({ time, text }) => (timestamps ? `${time.toISOString()} ${text}` : text))
        .join('');
      if (!changed) return;
      await changed;
    }
  }

  async #collect(stream: Readable): Promise<void> {
    let unfinished = '';
    for await (const chunk of stream.setEncoding('utf8')) {
      const lines = (unfinished + chunk).split('\n');
      unfinished = lines.pop() ?? '';
      this.#append(lines.map((line) => `${line}\n`));
    }
    if (unfinished !== '') this.#append([unfinished]);
  }

  #append(texts: string[]): void {
    const time = new Date();
    for (const text of texts) {
      this.#lines.push({ time, text });
      this.#characters += text.length;
    }
    if (this.#characters > maxCharacters) {
      const oldest = this.#lines.splice(0, this.#lines.length >> 1);
      this.#dropped += oldest.length;
      this.#characters -= oldest.reduce((sum, { text }) => sum + text.length, 0);
    }
    this.#changes.emit('change');
  }
}
