import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  Worker,
} from 'node:worker_threads';
import { messageOf } from '../../../common/errors.ts';
import { entryPoint } from '../../../common/installation.ts';
import { log } from '../../../common/log.ts';
import { historySettings } from '../../../common/settings/history.ts';
import { COUNTERS, type FromThread, type ThreadData, type ToThread } from './thread-protocol.ts';

const UTF8 = new TextEncoder();

/** The driver's side of the thread that writes the log. It never keeps the process alive unasked. */
export class ThreadHandle {
  readonly #counters = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
  readonly #worker: Worker;
  readonly #port: MessagePort;
  readonly #root: string;
  readonly #closeTimeout: number;
  #isFinished = false;
  #onFinished = () => {};

  constructor(data: Pick<ThreadData, 'settings' | 'appId' | 'root'>) {
    const { port1, port2: port } = new MessageChannel();
    this.#root = data.root;
    this.#closeTimeout = historySettings.closeTimeout.read(data.settings);
    this.#port = port1.on('message', (message: FromThread) => this.#receive(message));
    this.#port.unref();
    this.#worker = new Worker(entryPoint('event-log'), {
      workerData: { ...data, port, counters: this.#counters } satisfies ThreadData,
      transferList: [port],
      execArgv: [],
    });
    this.#worker.on('error', (error) => {
      log.warn(`The event log has failed: ${messageOf(error)}`);
      this.#receive({ type: 'finished' });
    });
    this.#worker.unref();
  }

  /** Once it is, nothing more will be written. */
  get isFinished(): boolean {
    return this.#isFinished;
  }

  /** The bytes that the store has yet to take. */
  get backlog(): number {
    return Atomics.load(this.#counters, COUNTERS.backlog);
  }

  write(text: string): void {
    // Bytes move to the thread, where a string would be copied out and in again.
    const bytes = UTF8.encode(text);
    Atomics.add(this.#counters, COUNTERS.backlog, bytes.length);
    this.#send({ type: 'lines', bytes }, [bytes.buffer]);
  }

  async close(): Promise<void> {
    this.#send({ type: 'end' });
    if (!this.#isFinished) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.#onFinished = resolve;
        timer = setTimeout(resolve, this.#closeTimeout);
      });
      clearTimeout(timer);
    }
    this.#conclude();
  }

  /** For a process that is exiting, whose event loop will not turn again. */
  closeSync(): void {
    this.#send({ type: 'end' });
    if (!this.#isFinished) Atomics.wait(this.#counters, COUNTERS.finished, 0, this.#closeTimeout);
    this.#conclude();
  }

  #conclude(): void {
    for (let next; (next = receiveMessageOnPort(this.#port));) this.#receive(next.message);
    if (!this.#isFinished) {
      log.warn(
        `The event log is incomplete: ${this.#root} did not take the rest within ` +
          `${this.#closeTimeout} ms. To wait longer, raise ${historySettings.closeTimeout.key}.`,
      );
    }
    this.#isFinished = true;
    this.#port.close();
    void this.#worker.terminate();
  }

  #send(message: ToThread, moved?: ArrayBuffer[]): void {
    this.#port.postMessage(message, moved);
  }

  #receive(message: FromThread): void {
    if (message.type === 'warning') return log.warn(message.message);
    this.#isFinished = true;
    this.#onFinished();
  }
}
