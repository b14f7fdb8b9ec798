/**
 * An executor compiles shipped code under the name and at the position that it had on the driver,
 * so its stack frames need only the driver's source maps.
 */
import { scriptName } from './script-name.ts';
import { type Script, scriptNamed } from './scripts.ts';
import { originalPlace } from './source-maps.ts';

/** Shipped text has `by` more characters than the original, ending at this position in it. */
export interface Shift {
  line: number;
  column: number;
  by: number;
}

const shiftLists: Shift[][] = [];
const shiftListNumbers = new Map<string, number>();

/** The file name for shipped code. If editing moved its columns, a suffix tells how to undo that. */
export function shippedFilename(script: Script | undefined, shifts: Shift[]): string {
  const name = script?.name || '<anonymous>';
  if (shifts.length === 0) return name;
  const key = JSON.stringify(shifts);
  if (!shiftListNumbers.has(key)) shiftListNumbers.set(key, shiftLists.push(shifts) - 1);
  return `${name}#${shiftListNumbers.get(key)}`;
}

const FRAME = /^(\s+at (?:[^(\n]*\(|async )?)(.+?)(?:#(\d+))?:(\d+):(\d+)(\)?)$/gm;

/** Rewrites a stack so that its frames name the files, lines and columns that the user wrote. */
export function userStack(stack: string, find = scriptNamed): string {
  return stack.replace(FRAME, (frame: string, ...groups: string[]) => {
    const [before, url = '', shiftList, lineText, columnText, after] = groups;
    const script = url.startsWith('node:') ? undefined : find(scriptName(url));
    if (!script) return frame;

    const line = Number(lineText) - 1;
    const shipped = Number(columnText) - 1;
    const column = (shiftLists[Number(shiftList)] ?? [])
      .filter((shift) => shift.line === line && shift.column <= shipped)
      .reduce((moved, shift) => moved - shift.by, shipped);
    const place = originalPlace(script, { line, column });
    return `${before}${place.file}:${place.line + 1}:${place.column + 1}${after}`;
  });
}
