/** What becomes of a CSV or JSON record that does not fit its schema. */
import { sourceSettings } from '../../settings/sources.ts';
import type { Environment } from '../environment.ts';
import { AnalysisException, SqlError } from '../errors.ts';
import type { Options } from '../sources/options.ts';
import { type Field, quoteName, type SqlType, typeSql } from '../types.ts';
import { PATTERN_OPTIONS } from './temporal.ts';

export type ParseMode = 'PERMISSIVE' | 'DROPMALFORMED' | 'FAILFAST';

export function modeOf(options: Options): ParseMode {
  return options.choice('mode', 'PERMISSIVE', 'DROPMALFORMED', 'FAILFAST');
}

export function corruptColumnName(options: Options, env: Environment): string {
  return (
    options.text('columnNameOfCorruptRecord') ??
    sourceSettings.corruptRecordColumn.read(env.settings)
  );
}

/** The position of the column for the text of a malformed record, or -1. */
export function corruptColumnOf(fields: Field[], options: Options, env: Environment): number {
  const name = corruptColumnName(options, env);
  const position = fields.findIndex((field) => field.name === name);
  if (position < 0 || fields[position]!.type.kind === 'string') return position;
  throw new AnalysisException(
    'INVALID_CORRUPT_RECORD_TYPE',
    `The column ${quoteName(name)} holds the text of malformed records, so it must be a STRING.`,
  );
}

/** `place` is such as "on line 7 of /data/a.csv". */
export function malformedRecord(place: string, problem: string): SqlError {
  return new SqlError(
    'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION',
    `The record ${place} is malformed: ${problem} ` +
      'To read what cannot be parsed as null, set the option mode to PERMISSIVE.',
  );
}

const EXCERPT_LENGTH = 60;

export function excerpt(text: string): string {
  return JSON.stringify(text.length > EXCERPT_LENGTH ? `${text.slice(0, EXCERPT_LENGTH)}…` : text);
}

/** Says that a value is not of its column's type, and names the option that may be missing. */
export function mismatch(text: string, name: string, type: SqlType): string {
  const pattern = PATTERN_OPTIONS[type.kind];
  let fix = '';
  if (pattern) fix = ` Give its pattern in the option ${pattern}.`;
  else if (/^[+-]?\d[\d.\s']*,[\d,.]+$/.test(text))
    fix = ' For commas in numbers, set the option locale.';
  return `${excerpt(text)} in ${quoteName(name)} is no ${typeSql(type)}.${fix}`;
}
