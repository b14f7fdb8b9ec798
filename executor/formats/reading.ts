import { PermanentError } from '../../common/errors.ts';
import type { Batch } from '../../common/records/batches.ts';
import { storageSettings } from '../../common/settings/storage.ts';

/** Asks for the chunk at `position`. `until` is where the reader expects to stop. */
export interface ChunkRequest {
  position: number;
  until: number;
}

/**
 * A reader does no I/O. It yields batches for its consumer and requests for bytes, and each request
 * is answered with a chunk, or with nothing at the end of the file. So one reader serves a local
 * file synchronously and S3 asynchronously.
 */
export type Reading<T = void> = Generator<Batch | ChunkRequest, T, Buffer | undefined>;

/** Bytes in order, a chunk at a time. */
export interface ByteStream {
  next(): Reading<Buffer | undefined>;
}

/** A file's content, from where a split starts to the end of the file. */
export interface SplitStream extends ByteStream {
  /** The next bytes, without taking them. */
  peek(length: number): Reading<Buffer>;
  /** How many of the bytes are the split's own. It is known before any later one is given. */
  readonly ownBytes: number;
}

const NOTHING: Buffer = Buffer.alloc(0);

/** A position in a file, from which a reader takes bytes. */
export class Cursor implements SplitStream {
  readonly ownBytes: number;
  #position: number;
  #buffered = NOTHING;
  readonly #until: number;

  constructor(position: number, until: number) {
    this.#position = position;
    this.#until = until;
    this.ownBytes = until - position;
  }

  get position(): number {
    return this.#position;
  }

  /** The bytes at the cursor, which stays put: `length` or more, unless the file ends first. */
  *peek(length: number): Reading<Buffer> {
    if (this.#buffered.length >= length) return this.#buffered;
    const chunks = this.#buffered.length > 0 ? [this.#buffered] : [];
    const until = Math.max(this.#until, this.#position + length);
    for (let held = this.#buffered.length; held < length;) {
      const chunk = yield { position: this.#position + held, until };
      if (!chunk) break;
      chunks.push(chunk);
      held += chunk.length;
    }
    this.#buffered = chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks);
    return this.#buffered;
  }

  skip(length: number): void {
    this.#buffered = this.#buffered.subarray(length);
    this.#position += length;
  }

  /** The next `length` bytes, or fewer if the file ends first. */
  *take(length: number): Reading<Buffer> {
    const bytes = (yield* this.peek(length)).subarray(0, length);
    this.skip(bytes.length);
    return bytes;
  }

  *next(): Reading<Buffer | undefined> {
    const chunk = yield* this.peek(1);
    this.skip(chunk.length);
    return chunk.length > 0 ? chunk : undefined;
  }

  /** Moves to the next `mark`, and tells whether one starts before the position `before`. */
  *seek(mark: Buffer, before: number): Reading<boolean> {
    while (this.#position < before) {
      const bytes = yield* this.peek(mark.length);
      if (bytes.length < mark.length) return false;
      const index = bytes.indexOf(mark);
      this.skip(index >= 0 ? index : bytes.length - mark.length + 1);
      if (index >= 0) return this.#position < before;
    }
    return false;
  }
}

export class DamagedFile extends PermanentError {}

export function damaged(url: string, cause: string): PermanentError {
  return new DamagedFile(
    `Cannot read ${url}: the file is truncated or damaged (${cause}). ` +
      'Restore it from its source, or leave it out of the input.',
  );
}

export function tooLong(url: string, what: string, limit: number, fix: string): PermanentError {
  return new PermanentError(
    `Cannot read ${url}: ${what} is longer than ${limit} bytes. ` +
      `${fix}, or raise ${storageSettings.maxRecordBytes.key}.`,
  );
}
