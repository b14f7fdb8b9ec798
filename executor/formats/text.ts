import type { FileSplit } from '../../common/files.ts';
import { asUtf8, encodingOf, HEAD_BYTES } from './encodings.ts';
import { readLines } from './lines.ts';
import { Cursor, type Reading } from './reading.ts';

export function* readText(split: FileSplit, maxLineBytes: number): Reading {
  const { url, start, end } = split;
  const cursor = new Cursor(start, end);
  const head = start === 0 ? cursor : new Cursor(0, HEAD_BYTES);
  const encoding = encodingOf(url, yield* head.peek(HEAD_BYTES));
  const whole = encoding !== 'utf-8';
  if (whole && start > 0) return;
  const stream = asUtf8(url, cursor, encoding);
  const ownBytes = () => (whole ? Infinity : end - start);
  yield* readLines(
    { url, stream, startsFile: start === 0, ownBytes, filePosition: start },
    maxLineBytes,
  );
}
