import { buffer } from 'node:stream/consumers';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { KindlingError, messageOf } from '../../../common/errors.ts';
import type { FileSystem } from '../../../common/storage/file-system.ts';
import { nameOf } from '../../../common/storage/url.ts';
import { marksEnd, parseSegmentName } from './layout.ts';

export interface Segment {
  url: string;
  index: number;
  size: number;
  codec?: string;
  /** For a reader that wants only the start: how much of the file to fetch. */
  readBytes?: number;
  /** Its bytes, if they were asked for ahead of their turn. */
  fetched?: Promise<Buffer>;
}

/** The files of one log, at one moment. */
export interface LogListing {
  /** By rising index. */
  segments: Segment[];
  hasEnded: boolean;
  bytes: number;
  modified: number;
}

/** `end` is the offset in the segment's plain text at which the next line starts. */
export interface Line {
  /** Absent if the line is too long to be an event. */
  text: string | undefined;
  end: number;
  /** Whether it lacks its line break. */
  isCut: boolean;
}

const NEWLINE = 10;
const MAX_LINE_BYTES = 64 << 20;

/** A few bytes of zstd may stand for 128 KB, so this bounds what one step gives. */
const ZSTD_STEP_BYTES = 512;

const READ_AHEAD = { segments: 16, bytesEach: 1 << 20 };

export async function listLog(files: FileSystem, folder: string): Promise<LogListing> {
  const listing: LogListing = { segments: [], hasEnded: false, bytes: 0, modified: 0 };
  for (const { url, kind, size, modified = 0 } of await files.list(folder)) {
    listing.hasEnded ||= marksEnd(nameOf(url));
    const parts = parseSegmentName(nameOf(url));
    if (kind !== 'file' || !parts) continue;
    listing.segments.push({ url, size, ...parts });
    listing.bytes += size;
    listing.modified = Math.max(listing.modified, Math.floor(modified));
  }
  listing.segments.sort((a, b) => a.index - b.index);
  return listing;
}

/** On S3 a log is many small segments, and a replay would spend its time waiting for each. */
export function* withReadAhead(files: FileSystem, segments: Segment[]): Generator<Segment> {
  const waiting: Segment[] = [];
  for (const [position, segment] of segments.entries()) {
    const { url, size, codec } = segment;
    // The first may have been read in part already.
    const isWorthIt = position > 0 && codec === undefined && size <= READ_AHEAD.bytesEach;
    const fetched = isWorthIt
      ? buffer(files.read({ url, start: 0, end: size, fileSize: size }))
      : undefined;
    // A failure surfaces in the segment's turn.
    fetched?.catch(() => {});
    waiting.push({ ...segment, fetched });
    if (waiting.length > READ_AHEAD.segments) yield waiting.shift()!;
  }
  yield* waiting;
}

/** The last frame of a log that Spark is still writing is open, so the decoder is told of no end. */
async function* unzstd(url: string, chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const { Decompress } = await import('fzstd');
  const blocks: Buffer[] = [];
  const decoder = new Decompress((block) => blocks.push(Buffer.from(block)));
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += ZSTD_STEP_BYTES) {
      try {
        decoder.push(chunk.subarray(at, at + ZSTD_STEP_BYTES));
      } catch (error) {
        throw new KindlingError(`Cannot read ${url}: it is damaged (${messageOf(error)}).`);
      }
      yield* blocks.splice(0);
    }
  }
}

async function* plainText(
  files: FileSystem,
  segment: Segment,
  offset: number,
): AsyncGenerator<Buffer, void> {
  const { url, size, codec, readBytes = size, fetched } = segment;
  if (fetched) return yield (await fetched).subarray(offset);
  const end = Math.min(size, readBytes);
  const from = (start: number) => files.read({ url, start, end, fileSize: size });
  if (codec === undefined) return yield* from(offset);
  if (codec !== 'zstd') {
    throw new KindlingError(
      `Cannot read ${url}: ${codec} is not supported. Have Spark write logs in zstd, or uncompressed.`,
    );
  }
  let position = 0;
  for await (const block of unzstd(url, from(0))) {
    if (position + block.length > offset) yield block.subarray(Math.max(offset - position, 0));
    position += block.length;
  }
}

/** The lines of a segment from `offset` on, a chunk's worth at a time. */
export async function* readLines(
  files: FileSystem,
  segment: Segment,
  offset: number,
): AsyncGenerator<Line[]> {
  let pieces: Buffer[] = [];
  let length = 0;
  let end = offset;
  const add = (piece: Buffer) => {
    length += piece.length;
    if (length <= MAX_LINE_BYTES) pieces.push(piece);
  };
  const take = (isCut: boolean): Line => {
    const text = length <= MAX_LINE_BYTES ? Buffer.concat(pieces).toString() : undefined;
    end += length;
    pieces = [];
    length = 0;
    return { text, end, isCut };
  };

  for await (const chunk of plainText(files, segment, offset)) {
    const lines: Line[] = [];
    let start = 0;
    for (let at; (at = chunk.indexOf(NEWLINE, start)) >= 0; start = at + 1) {
      add(chunk.subarray(start, at + 1));
      lines.push(take(false));
    }
    add(chunk.subarray(start));
    yield lines;
    // Local reads never wait, and a server must answer others during a long replay.
    await nextTurn();
  }
  if (length > 0) yield [take(true)];
}
