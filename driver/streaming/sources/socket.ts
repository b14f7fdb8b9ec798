import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { codeOf, KindlingError, messageOf } from '../../../common/errors.ts';
import { log } from '../../../common/log.ts';
import { badOption, Options } from '../../../common/sql/sources/options.ts';
import { fieldOf, STRING, TIMESTAMP } from '../../../common/sql/types.ts';
import type { ValueRow } from '../../../common/sql/values.ts';
import type { Offset, Source, SourceBatch, Stream, StreamSpec } from './source.ts';

/** In characters. Past this the socket is left unread until a batch ends, which slows the sender. */
const MOST_HELD = 16 * 1024 * 1024;

/** What a line counts for, besides its text. */
const LINE_OVERHEAD = 64;

const CONNECT_TIMEOUT_MS = 30_000;
const LAST_PORT = 65_535;

/** The lines of UTF-8 that a TCP server sends. */
export function socketStream(spec: StreamSpec): Stream {
  const options = new Options(spec.options);
  const [host, port] = [options.text('host'), options.integer('port', 1)];
  if (!host) throw new KindlingError("Set a host to read from with option('host', …).");
  if (!port) throw new KindlingError("Set a port to read from with option('port', …).");
  if (port > LAST_PORT) throw badOption('port', String(port), `at most ${LAST_PORT}`);
  if (spec.schema) {
    throw new KindlingError(
      'The socket source has a fixed schema. Give none, and parse its column value.',
    );
  }
  const hasTimes = options.flag('includeTimestamp', false);
  const address = `${host}:${port}`;
  return {
    format: 'socket',
    description: `TextSocket[${address}]`,
    fields: [fieldOf('value', STRING), ...(hasTimes ? [fieldOf('timestamp', TIMESTAMP)] : [])],
    async open({ latest }) {
      const socket = await connected(host, port);
      log.warn(
        `The socket source is for trying things out: the lines from ${address} cannot be read again, ` +
          'so those that no finished batch has are lost when the query stops.',
      );
      return new SocketSource(socket, address, hasTimes, Number(latest ?? 0));
    },
  };
}

async function connected(host: string, port: number): Promise<Socket> {
  const socket = connect({ host, port });
  try {
    await once(socket, 'connect', { signal: AbortSignal.timeout(CONNECT_TIMEOUT_MS) });
    return socket;
  } catch (error) {
    socket.destroy();
    const reasons: Record<string, string> = {
      ECONNREFUSED: `the connection was refused. Start the server first, as with nc -lk ${port}.`,
      ABORT_ERR: 'it does not answer. Check the host and the port.',
    };
    const reason = reasons[codeOf(error) ?? ''] ?? messageOf(error);
    throw new KindlingError(`Cannot connect to ${host}:${port}: ${reason}`, { cause: error });
  }
}

const costOf = (row: ValueRow) => (row[0] as string).length + LINE_OVERHEAD;

/** An offset counts lines, over all runs. Those of earlier runs are gone, and read as no rows. */
class SocketSource implements Source {
  readonly #socket: Socket;
  readonly #address: string;
  readonly #hasTimes: boolean;
  /** The lines that no committed batch has, of which the first follows the offset `#first`. */
  readonly #rows: ValueRow[] = [];
  #first: number;
  #held = 0;
  #unfinished = '';
  #endsInReturn = false;
  #frozenEnd: number | undefined;
  #failure: Error | undefined;
  #wake = () => {};

  constructor(socket: Socket, address: string, hasTimes: boolean, first: number) {
    this.#socket = socket;
    this.#address = address;
    this.#hasTimes = hasTimes;
    this.#first = first;
    socket.setEncoding('utf8');
    socket.on('data', (text: string) => this.#receive(text));
    socket.on('error', (error) => this.#fail(`${messageOf(error)}. Start the query again.`));
    socket.on('end', () => {
      if (this.#unfinished !== '') this.#hold([this.#unfinished]);
      log.warn(`${address} has closed the connection, so no more lines will come.`);
    });
  }

  async next(last: Offset | undefined): Promise<Offset | undefined> {
    const end = this.#frozenEnd ?? this.#first + this.#rows.length;
    if (end > Number(last ?? 0)) return end;
    if (this.#failure) throw this.#failure;
    return undefined;
  }

  async read(start: Offset | undefined, end: Offset): Promise<SourceBatch> {
    const rows = this.#rows.slice(this.#indexOf(start ?? 0), this.#indexOf(end));
    return { origin: { kind: 'local', rows }, rows: rows.length };
  }

  async freeze(): Promise<void> {
    this.#frozenEnd = this.#first + this.#rows.length;
  }

  async commit(end: Offset): Promise<void> {
    const done = this.#rows.splice(0, this.#indexOf(end));
    this.#first += done.length;
    for (const row of done) this.#held -= costOf(row);
    if (this.#held < MOST_HELD) this.#socket.resume();
  }

  onRows(wake: () => void): void {
    this.#wake = wake;
  }

  async close(): Promise<void> {
    this.#socket.destroy();
  }

  #indexOf(offset: Offset): number {
    return Math.max(0, Number(offset) - this.#first);
  }

  #receive(text: string): void {
    // A chunk may end between the two characters of one line's end.
    const lines = text.slice(this.#endsInReturn && text[0] === '\n' ? 1 : 0).split(/\r\n?|\n/);
    this.#endsInReturn = text.endsWith('\r');
    lines[0] = this.#unfinished + lines[0];
    if (lines[0].length > MOST_HELD) {
      return this.#fail(`a line has more than ${MOST_HELD} characters. Send shorter lines.`);
    }
    this.#unfinished = lines.pop()!;
    if (lines.length > 0) this.#hold(lines);
  }

  #hold(lines: string[]): void {
    const micros = BigInt(Date.now()) * 1000n;
    for (const line of lines) {
      const row = this.#hasTimes ? [line, micros] : [line];
      this.#rows.push(row);
      this.#held += costOf(row);
    }
    if (this.#held >= MOST_HELD) this.#socket.pause();
    this.#wake();
  }

  #fail(reason: string): void {
    this.#failure ??= new KindlingError(`Cannot read from ${this.#address}: ${reason}`);
    this.#socket.destroy();
    this.#wake();
  }
}
