/**
 * A case file holds SQL statements, each ending with a `;` at the end of a line. They share one
 * session. A `--!` line sets up the next statement, and a `--!!` line all that follow:
 *
 * | Directive              | Meaning                                                         |
 * | ---------------------- | --------------------------------------------------------------- |
 * | `ansi on`/`off`/`both` | The ANSI mode, by default off. `both` makes two cases           |
 * | `zone UTC`             | The session's time zone, by default America/Los_Angeles         |
 * | `set key=value`        | Any other setting                                               |
 * | `ordered`              | The order of the rows counts                                    |
 * | `tolerance 1e-9`       | Fractional numbers may differ by this much, relative to size    |
 * | `differs reason`       | A known difference: the case fails once we give Spark's answer  |
 * | `reset`                | Back to the defaults                                            |
 */
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../../common/installation.ts';

export const CASES_FOLDER = join(packageRoot, 'test', 'sql', 'cases');

export interface Statement {
  sql: string;
  settings: Record<string, string>;
}

export interface Case extends Statement {
  /** A digest of all that the answer depends on, the commands before it included. */
  id: string;
  /** Such as `joins.sql:12`. */
  place: string;
  /** Whether later cases may depend on it, as on `CREATE VIEW`. */
  isCommand: boolean;
  ordered: boolean;
  tolerance: number;
  knownDifference: string | undefined;
}

interface Options extends Pick<Case, 'settings' | 'ordered' | 'tolerance' | 'knownDifference'> {
  ansi: boolean[];
}

const DEFAULTS: Options = {
  ansi: [false],
  settings: { 'spark.sql.session.timeZone': 'America/Los_Angeles' },
  ordered: false,
  tolerance: 0,
  knownDifference: undefined,
};

const ANSI_MODES: Record<string, boolean[]> = { on: [true], off: [false], both: [false, true] };
const COMMAND =
  /^(create|drop|alter|insert|truncate|use|set|reset|cache|uncache|clear|refresh|declare|execute|comment|analyze|msck|with\b.*\binsert)\b/is;

export function allTopics(): string[] {
  const files = readdirSync(CASES_FOLDER).filter((file) => file.endsWith('.sql'));
  return files.map((file) => file.slice(0, -'.sql'.length)).sort();
}

export function readCases(topic: string): Case[] {
  const file = `${topic}.sql`;
  return parseCases(readFileSync(join(CASES_FOLDER, file), 'utf8'), file);
}

export function parseCases(text: string, file: string): Case[] {
  const cases: Case[] = [];
  let standing = DEFAULTS;
  let next = DEFAULTS;
  let lines: string[] = [];
  let lastCommand = '';

  for (const [index, line] of text.split('\n').entries()) {
    const place = `${file}:${index + 1 - lines.length}`;
    if (lines.length === 0 && /^\s*(--|$)/.test(line)) {
      const [, marks, directive = ''] = /^--(!!?)\s*(.*?)\s*$/.exec(line) ?? [];
      if (marks) next = withDirective(next, directive, place);
      if (marks === '!!') standing = withDirective(standing, directive, place);
      continue;
    }
    lines.push(line);
    if (!line.trimEnd().endsWith(';')) continue;

    const sql = lines.join('\n').trim().slice(0, -1);
    const isCommand = COMMAND.test(sql);
    for (const ansi of isCommand ? next.ansi.slice(0, 1) : next.ansi) {
      const settings = { ...next.settings, 'spark.sql.ansi.enabled': String(ansi) };
      const id = digest([lastCommand, sql, settings]);
      const { ordered, tolerance, knownDifference } = next;
      cases.push({ id, place, sql, settings, isCommand, ordered, tolerance, knownDifference });
      if (isCommand) lastCommand = id;
    }
    lines = [];
    next = standing;
  }
  if (lines.length > 0) throw new Error(`The last statement of ${file} does not end with a ";".`);
  return cases;
}

function withDirective(options: Options, directive: string, place: string): Options {
  const [, name, argument = ''] = /^(\w+):?\s*(.*)$/.exec(directive) ?? [];
  const withSetting = (key: string, value: string) => ({
    ...options,
    settings: { ...options.settings, [key]: value },
  });
  const [, key, value = ''] = /^(\S+?)\s*=\s*(.*)$/.exec(argument) ?? [];
  const ansi = ANSI_MODES[argument];

  if (name === 'ansi' && ansi) return { ...options, ansi };
  if (name === 'zone' && argument) return withSetting('spark.sql.session.timeZone', argument);
  if (name === 'set' && key) return withSetting(key, value);
  if (name === 'ordered') return { ...options, ordered: true };
  if (name === 'tolerance' && Number(argument) >= 0) {
    return { ...options, tolerance: Number(argument) };
  }
  if (name === 'differs' && argument) return { ...options, knownDifference: argument };
  if (name === 'reset') return DEFAULTS;
  throw new Error(`${place}: "${directive}" is no directive. They are listed in case-file.ts.`);
}

function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 10);
}
