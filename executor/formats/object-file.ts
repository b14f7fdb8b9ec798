/**
 * An object file, version 1:
 *
 *     "KINDLOBJ", the version (four bytes, little-endian), a sync mark (16 random bytes)
 *     for each batch: the sync mark, then a checksummed frame that holds the encoded batch
 *     at the end: the sync mark, then an empty frame
 *
 * A split owns the frames whose marks start inside it.
 */
import { randomBytes } from 'node:crypto';
import { PermanentError } from '../../common/errors.ts';
import type { FileSplit } from '../../common/files.ts';
import { BATCH_RECORDS, type Batch } from '../../common/records/batches.ts';
import type { ClassTable } from '../../common/records/classes.ts';
import { decodeBatch, encodeBatch } from '../../common/records/codec.ts';
import {
  bytesSource,
  DamagedDataError,
  frame,
  FRAME_HEADER_BYTES,
  readFrames,
} from '../../common/records/frames.ts';
import { Cursor, damaged, type Reading } from './reading.ts';
import type { RecordWriter } from './writing.ts';

const MAGIC = 'KINDLOBJ';
const VERSION = 1;
const SYNC_BYTES = 16;
const SYNC_OFFSET = MAGIC.length + 4;
const HEADER_BYTES = SYNC_OFFSET + SYNC_BYTES;

export class ObjectFileWriter implements RecordWriter {
  readonly #classes: ClassTable;
  readonly #sync = randomBytes(SYNC_BYTES);
  #started = false;

  constructor(classes: ClassTable) {
    this.#classes = classes;
  }

  *write(batch: Batch): Iterable<Buffer> {
    for (let index = 0; index < batch.length; index += BATCH_RECORDS) {
      yield* this.#block(encodeBatch(batch.slice(index, index + BATCH_RECORDS), this.#classes));
    }
  }

  end(): Iterable<Buffer> {
    return this.#block(Buffer.alloc(0));
  }

  *#block(payload: Buffer): Iterable<Buffer> {
    if (!this.#started) {
      this.#started = true;
      const header = Buffer.alloc(SYNC_OFFSET, MAGIC);
      header.writeUInt32LE(VERSION, MAGIC.length);
      yield* [header, this.#sync];
    }
    yield* [this.#sync, frame(payload)];
  }
}

function syncMarkOf(url: string, header: Buffer): Buffer {
  const magic = header.toString('latin1', 0, MAGIC.length);
  if (!MAGIC.startsWith(magic)) {
    const fix = magic.startsWith('SEQ')
      ? "It is a SequenceFile: use sequenceFile. Spark's own object files hold Java objects, which only Spark can read."
      : 'Only what saveAsObjectFile wrote can be read with objectFile.';
    throw new PermanentError(`Cannot read ${url}: it is not a Kindling object file. ${fix}`);
  }
  if (header.length < HEADER_BYTES) throw damaged(url, 'its header is cut short');
  const version = header.readUInt32LE(MAGIC.length);
  if (version !== VERSION) {
    throw new PermanentError(
      `Cannot read ${url}: its format is version ${version}, and this release of Kindling ` +
        `reads version ${VERSION}. Upgrade Kindling.`,
    );
  }
  return header.subarray(SYNC_OFFSET);
}

function* readPayload(cursor: Cursor, { url, fileSize }: FileSplit): Reading<Buffer> {
  const at = cursor.position;
  const header = yield* cursor.peek(FRAME_HEADER_BYTES);
  const length = FRAME_HEADER_BYTES + (header.length >= 4 ? header.readUInt32LE(0) : 0);
  if (at + length > fileSize) throw damaged(url, `the block at byte ${at} is cut short`);
  const framed = yield* cursor.take(length);
  try {
    const [payload] = readFrames(bytesSource(framed), 0, length);
    return payload!;
  } catch (error) {
    if (!(error instanceof DamagedDataError)) throw error;
    throw damaged(url, `the block at byte ${at} fails its checksum`);
  }
}

export function* readObjectFile(split: FileSplit, classes: ClassTable): Reading {
  const { url, start, end, fileSize } = split;
  let cursor = new Cursor(0, start === 0 ? end : 0);
  const sync = syncMarkOf(url, yield* cursor.take(HEADER_BYTES));
  if (start > HEADER_BYTES) {
    cursor = new Cursor(start, end);
    if (!(yield* cursor.seek(sync, end))) return;
  }

  for (;;) {
    // The first mark beyond the split is checked too: the next split would miss a damaged one.
    const at = cursor.position;
    if (!sync.equals(yield* cursor.take(SYNC_BYTES))) throw damaged(url, `no block at byte ${at}`);
    if (at >= end) return;
    const payload = yield* readPayload(cursor, split);
    if (payload.length === 0) break;
    yield decodeBatch(payload, classes);
  }
  if (cursor.position < fileSize) throw damaged(url, `stray data after byte ${cursor.position}`);
}
