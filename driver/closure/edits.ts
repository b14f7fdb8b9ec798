import { LINE_BREAK } from './script-syntax.ts';
import type { Position } from './source-maps.ts';
import type { Shift } from './stack.ts';
import type { Span } from './syntax.ts';

/** Replaces a span of a function's text. */
export interface Edit extends Span {
  text: string;
}

/** The position at the end of `text`, if it begins at `start`. */
export function advance(start: Position, text: string): Position {
  const lines = text.split(LINE_BREAK);
  const column = lines.at(-1)!.length + (lines.length === 1 ? start.column : 0);
  return { line: start.line + lines.length - 1, column };
}

/**
 * Edits text that begins at `start` while keeping the rest in place, for the sake of stack traces.
 * A short replacement is padded. A long one moves the rest of its line, which `shifts` records.
 */
export function applyEdits(
  original: string,
  edits: readonly Edit[],
  start: Position,
): { text: string; shifts: Shift[] } {
  const shifts: Shift[] = [];
  let text = '';
  let copied = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    // The edit lies within one that has been made.
    if (edit.start < copied) continue;
    const blank = original.slice(edit.start, edit.end).replace(/./g, ' ');
    const room = /^ */.exec(blank)![0].length;
    text += original.slice(copied, edit.start) + edit.text.padEnd(room) + blank.slice(room);
    copied = edit.end;
    if (room === blank.length && edit.text.length > room) {
      shifts.push({ ...advance(start, text), by: edit.text.length - room });
    }
  }
  return { text: text + original.slice(copied), shifts };
}
