/** Describes an error for the event stream, with the user's own line of code. */
import { readFileSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Redactor } from '../../common/redaction.ts';
import { isKindlingFile } from '../closure/ownership.ts';
import type { Failure } from './events.ts';

const MOST_MESSAGE_LENGTH = 10_000;
const MOST_LINE_LENGTH = 300;
const MOST_FRAMES = 20;
const MOST_SOURCE_BYTES = 2 ** 21;

const PLACE = /\bat (?:[^(\n]*\(|async )?(.+):(\d+):(\d+)\)?$/;

/** `call`, such as `count at job.ts:12:4`, stands in where no frame is the user's. */
export function failureOf(error: unknown, call: string, redactor: Redactor): Failure {
  const { name, message } = error instanceof Error ? error : new Error(String(error));
  const frames = userFrames(error).slice(0, MOST_FRAMES);
  const own = frames.find((frame) => !frame.includes('node_modules'));
  const source = sourceOf(own ?? call, redactor);
  return {
    name,
    message: redactor.text(message).slice(0, MOST_MESSAGE_LENGTH),
    ...(frames.length > 0 && { stack: frames.join('\n') }),
    ...(source && { source }),
  };
}

/** Those of the innermost cause that has any, since that is where it went wrong. */
function userFrames(error: unknown): string[] {
  let found: string[] = [];
  const seen = new Set<Error>();
  for (let cause = error; cause instanceof Error && !seen.has(cause); cause = cause.cause) {
    seen.add(cause);
    // A message may hold anything, lines that look like frames included.
    const trace = (cause.stack ?? '').replace(cause.message, '');
    const frames = trace.split('\n').filter(isUserFrame);
    if (frames.length > 0) found = frames.map((frame) => frame.trim());
  }
  return found;
}

function isUserFrame(line: string): boolean {
  const file = /^\s+at /.test(line) ? fileOf(line) : undefined;
  return file !== undefined && !/^node:|[<>]/.test(file) && !isKindlingFile(file);
}

function fileOf(frame: string): string | undefined {
  const file = PLACE.exec(frame)?.[1];
  return file?.startsWith('file:///') ? fileURLToPath(file) : file;
}

function sourceOf(frame: string, redactor: Redactor): Failure['source'] {
  const [, , line, column] = PLACE.exec(frame) ?? [];
  const file = fileOf(frame);
  if (file === undefined) return undefined;
  const place = { file, line: Number(line), column: Number(column) };
  const text = lineOf(file, place.line);
  const shown = text && redactor.text(text);
  // With a secret hidden before it, the column would point at another word.
  const isAligned = shown?.startsWith(text!.slice(0, place.column - 1));
  return shown && isAligned ? { ...place, text: shown.slice(0, MOST_LINE_LENGTH) } : place;
}

function lineOf(file: string, line: number): string | undefined {
  if (!/\.[cm]?[jt]sx?$/.test(file)) return undefined;
  try {
    if (statSync(file).size > MOST_SOURCE_BYTES) return undefined;
    return readFileSync(file, 'utf8').split(/\r?\n/)[line - 1];
  } catch {
    // A bundle names files that are only on the machine that submitted it.
    return undefined;
  }
}
