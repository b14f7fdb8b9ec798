import type { FileSplit } from '../../../common/files.ts';
import { codecOfFile } from '../../../common/storage/codecs.ts';
import { isS3 } from '../../../common/storage/url.ts';
import { Bzip2Stream } from '../bzip2/stream.ts';
import { Cursor, tooLong, type ByteStream, type Reading, type SplitStream } from '../reading.ts';
import { asUtf8, decodeUtf8, encodingOf, HEAD_BYTES, withoutMark } from './encodings.ts';
import { lineNumberAfter, readLines } from './lines.ts';

function contentOf(split: FileSplit): SplitStream {
  const codec = codecOfFile(split.url);
  if (codec === 'bzip2') return new Bzip2Stream(split);
  // Other compressed files are never split, and their chunks arrive decompressed.
  return new Cursor(split.start, codec === 'none' ? split.end : Infinity);
}

export function* readText(split: FileSplit, maxLineBytes: number): Reading {
  const { url, start } = split;
  const content = contentOf(split);
  const head = start === 0 ? content : contentOf({ ...split, start: 0, end: HEAD_BYTES });
  const encoding = encodingOf(url, yield* head.peek(HEAD_BYTES));
  // In UTF-16 the byte of a line break may be half of another character, so one split reads it all.
  const splittable = encoding === 'utf-8';
  if (!splittable && start > 0) return;
  const text = {
    url,
    stream: asUtf8(url, content, encoding),
    startsFile: start === 0,
    ownBytes: () => (splittable ? content.ownBytes : Infinity),
    filePosition: content instanceof Cursor ? start : undefined,
  };
  yield* readLines(text, maxLineBytes);
}

function* drain(url: string, stream: ByteStream, maxBytes: number): Reading<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for (let chunk = yield* stream.next(); chunk; chunk = yield* stream.next()) {
    size += chunk.length;
    if (size > maxBytes) throw tooLong(url, 'the file', maxBytes, 'Read it by lines with textFile');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** A file's path as Spark spells it in a record. */
const recordPath = (url: string) => (isS3(url) ? url : `file:${url}`);

export function* readWholeText(split: FileSplit, maxBytes: number): Reading {
  const { url } = split;
  const content = contentOf(split);
  const encoding = encodingOf(url, yield* content.peek(HEAD_BYTES));
  const bytes = yield* drain(url, asUtf8(url, content, encoding), maxBytes);
  const locate = (index: number) => `on line ${lineNumberAfter(bytes.subarray(0, index))}`;
  yield [[recordPath(url), withoutMark(decodeUtf8(url, bytes, locate))]];
}

export function* readBinary({ url, fileSize }: FileSplit, maxBytes: number): Reading {
  if (fileSize > maxBytes) throw tooLong(url, 'the file', maxBytes, 'Cut it into smaller files');
  yield [[recordPath(url), yield* drain(url, new Cursor(0, fileSize), maxBytes)]];
}
