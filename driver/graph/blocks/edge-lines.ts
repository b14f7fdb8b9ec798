/** Reads the lines of an edge list, by character: splitting one would make an array and two strings. */
import type { AddEdge } from './chunks.ts';

const [SPACE, HASH, PLUS, MINUS, ZERO] = [32, 35, 43, 45, 48];

function skipBlanks(line: string, at: number): number {
  while (at < line.length && line.charCodeAt(at) <= SPACE) at++;
  return at;
}

function skipWord(line: string, at: number): number {
  while (at < line.length && line.charCodeAt(at) > SPACE) at++;
  return at;
}

/** The id that a word spells, or NaN. */
function idBetween(line: string, start: number, end: number): number {
  if (start === end) return NaN;
  const first = line.charCodeAt(start);
  if ((first === MINUS || first === PLUS) && ++start === end) return NaN;
  let id = 0;
  for (let at = start; at < end; at++) {
    const digit = line.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    id = id * 10 + digit;
  }
  if (id > Number.MAX_SAFE_INTEGER) return NaN;
  return first === MINUS ? 0 - id : id;
}

/** Adds the line's edge, if it has one. Returns false if it is no edge, comment or blank. */
export function readEdgeLine(line: string, add: AddEdge<number>): boolean {
  const srcStart = skipBlanks(line, 0);
  if (srcStart === line.length || line.charCodeAt(srcStart) === HASH) return true;
  const srcEnd = skipWord(line, srcStart);
  const dstStart = skipBlanks(line, srcEnd);
  const srcId = idBetween(line, srcStart, srcEnd);
  const dstId = idBetween(line, dstStart, skipWord(line, dstStart));
  if (Number.isNaN(srcId + dstId)) return false;
  add(srcId, dstId);
  return true;
}
