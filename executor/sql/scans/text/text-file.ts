import type { FileSplit } from '../../../../common/files.ts';
import { badOption } from '../../../../common/sql/sources/options.ts';
import { codecOfFile } from '../../../../common/storage/codecs.ts';
import type { FileSystem } from '../../../../common/storage/file-system.ts';
import { decompressFile } from '../../../formats/decompress.ts';
import { encodingOf } from '../../../formats/text/encodings.ts';
import type { FileRequest } from '../reader.ts';

const HEAD_BYTES = 64 * 1024;

/** How far past its split a reader asks for bytes at a time, to finish its last record. */
const OVERRUN_BYTES = 256 * 1024;

/** By how a file starts, in hexadecimal: with a byte-order mark, or with two letters of UTF-16. */
const MARKED_ENCODINGS: [start: RegExp, encoding: string][] = [
  [/^efbbbf/, 'utf-8'],
  [/^fffe0000/, 'utf-32le'],
  [/^0000feff/, 'utf-32be'],
  [/^fffe/, 'utf-16le'],
  [/^feff/, 'utf-16be'],
  [/^((?!00)..00){2}/, 'utf-16le'],
  [/^(00(?!00)..){2}/, 'utf-16be'],
];

type Chunks = AsyncGenerator<Buffer>;

/** A file's content as UTF-8, whatever its compression and encoding. Positions are in that content. */
export interface TextFile {
  split: FileSplit;
  /** Its positions are those of the file itself, so reading can start at any of them. */
  isPlain: boolean;
  /** The position after a byte-order mark. */
  start: number;
  /** The first text from `start`, and whether that is all of it. */
  head: Buffer;
  isAllInHead: boolean;
  chunksFrom(position: number): Chunks;
}

export async function openText(request: FileRequest, split: FileSplit): Promise<TextFile> {
  const { url, fileSize } = split;
  const fileSystem = await request.kernel.storage.fileSystem(url);
  const isCompressed = codecOfFile(url) !== 'none';
  const stored = (position: number, until: number) =>
    isCompressed
      ? decompressFile(fileSystem, split)
      : readRanges(fileSystem, split, position, until);

  const first = await takeHead(stored(0, Math.min(HEAD_BYTES, fileSize)));
  const hex = first.toString('hex', 0, 4);
  const marked = MARKED_ENCODINGS.find(([start]) => start.test(hex))?.[1];
  // This refuses archives and other files that are no text.
  if (!marked) encodingOf(url, first);
  const encoding = marked ?? request.options.text('encoding', 'charset') ?? 'utf-8';
  const isUtf8 = /^utf-?8$/i.test(encoding);
  const isPlain = isUtf8 && !isCompressed;
  const isAllInHead = first.length < HEAD_BYTES;
  const start = hex.startsWith('efbbbf') ? 3 : 0;

  async function* chunksFrom(position: number): Chunks {
    if (isPlain && !isAllInHead) return yield* stored(position, split.end);
    const bytes = isAllInHead ? [first] : stored(0, fileSize);
    let toSkip = position;
    for await (const chunk of isUtf8 ? bytes : transcode(bytes, encoding)) {
      yield chunk.subarray(toSkip);
      toSkip = Math.max(0, toSkip - chunk.length);
    }
  }
  const head = isUtf8 ? first.subarray(start) : await takeHead(transcode([first], encoding));
  return { split, isPlain, start, head, isAllInHead, chunksFrom };
}

async function takeHead(chunks: Chunks): Promise<Buffer> {
  const taken: Buffer[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    taken.push(chunk);
    if ((length += chunk.length) >= HEAD_BYTES) break;
  }
  return Buffer.concat(taken);
}

/** To the end of the file, but asks for little beyond `until` unless it is wanted. */
async function* readRanges(
  fileSystem: FileSystem,
  file: FileSplit,
  start: number,
  until: number,
): Chunks {
  for (let overrun = OVERRUN_BYTES; start < file.fileSize; overrun *= 2) {
    const end = Math.min(file.fileSize, start < until ? until : start + overrun);
    yield* fileSystem.read({ ...file, start, end });
    start = end;
  }
}

async function* transcode(chunks: Iterable<Buffer> | Chunks, encoding: string): Chunks {
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(encoding)) {
    throw badOption('encoding', encoding, 'the name of an encoding, such as windows-1252');
  }
  const decoder = iconv.getDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.write(chunk));
  yield Buffer.from(decoder.end() ?? '');
}
