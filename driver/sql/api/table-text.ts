/** Rows as `show` prints them. */
import { escapeControls } from './types/text.ts';

export interface ShowOptions {
  /** 20 by default. */
  numRows?: number;
  /** The most characters of a cell: 20 by default or with true, and any number with false or 0. */
  truncate?: boolean | number;
  /** Gives each value a line of its own. */
  vertical?: boolean;
}

const LEAST_WIDTH = 3;
const ELLIPSIS = '...';

/** The East Asian characters that Spark takes to fill two cells of a terminal. */
const WIDE =
  /[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uF900-\uFAFF\uFE10-\uFE19\uFE30-\uFE6F\uFF00-\uFF60\uFFE0-\uFFE6]/g;

const widthOf = (text: string) => text.length + (text.match(WIDE)?.length ?? 0);

const widest = (texts: string[]) =>
  texts.reduce((most, it) => Math.max(most, widthOf(it)), LEAST_WIDTH);

function pad(text: string, width: number, side: 'left' | 'right'): string {
  const blanks = ' '.repeat(width - widthOf(text));
  return side === 'left' ? blanks + text : text + blanks;
}

function shorten(text: string, most: number): string {
  if (most <= 0 || text.length <= most) return text;
  if (most <= ELLIPSIS.length) return text.slice(0, most);
  return text.slice(0, most - ELLIPSIS.length) + ELLIPSIS;
}

/** `rows` has one more than `numRows` if there are more. */
export function tableText(
  names: string[],
  rows: string[][],
  { numRows, truncate, vertical }: { numRows: number; truncate: number; vertical: boolean },
): string {
  const header = names.map(escapeControls);
  const cells = rows
    .slice(0, numRows)
    .map((row) => row.map((it) => shorten(escapeControls(it), truncate)));
  if (vertical && cells.length === 0) return '(0 rows)';
  const lines = vertical
    ? records(header, cells)
    : grid(header, cells, truncate > 0 ? 'left' : 'right');
  const footer = `only showing top ${numRows} ${numRows === 1 ? 'row' : 'rows'}`;
  return [...lines, rows.length > numRows ? footer : ''].join('\n');
}

function grid(header: string[], rows: string[][], side: 'left' | 'right'): string[] {
  const widths = header.map((name, i) => widest([name, ...rows.map((row) => row[i]!)]));
  const rule = `+${widths.map((width) => '-'.repeat(width)).join('+')}+`;
  const line = (row: string[]) => `|${row.map((it, i) => pad(it, widths[i]!, side)).join('|')}|`;
  return [rule, line(header), rule, ...rows.map(line), rule];
}

function records(header: string[], rows: string[][]): string[] {
  const [nameWidth, valueWidth] = [widest(header), widest(rows.flat())];
  return rows.flatMap((row, number) => [
    `-RECORD ${number}`.padEnd(nameWidth + valueWidth + 5, '-'),
    ...row.map(
      (it, i) => ` ${pad(header[i]!, nameWidth, 'right')} | ${pad(it, valueWidth, 'right')} `,
    ),
  ]);
}
