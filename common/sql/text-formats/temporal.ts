/** Dates, times and intervals in CSV and JSON, under the options that both formats take. */
import {
  checkZone,
  compilePattern,
  formatDate,
  formatInterval,
  formatTime,
  parseDate,
  parseInterval,
  parseTime,
  parseTimestamp,
  readTimestamp,
} from '../datetime/index.ts';
import type { Environment } from '../environment.ts';
import { unsupported } from '../errors.ts';
import type { Options } from '../sources/options.ts';
import type { SqlType } from '../types.ts';
import type { Value } from '../values.ts';

/** Gives undefined for text that is not of its type. */
export type TextParser = (text: string) => Value | undefined;

export const PATTERN_OPTIONS: Partial<Record<SqlType['kind'], string>> = {
  date: 'dateFormat',
  timestamp: 'timestampFormat',
  timestamp_ntz: 'timestampNTZFormat',
  time: 'timeFormat',
};

export function zoneOf(options: Options, env: Environment): string {
  const zone = options.text('timeZone') ?? env.timeZone;
  checkZone(zone);
  return zone;
}

function patternOf({ kind }: SqlType, options: Options, use: 'parse' | 'format') {
  const option = PATTERN_OPTIONS[kind];
  const source = option && options.text(option);
  if (source === undefined) return undefined;
  const locale = options.text('locale') ?? 'en';
  if (!/^en\b/i.test(locale) && /MMM|LLL|[EaG]/.test(source.replace(/'[^']*'/g, ''))) {
    throw unsupported(`A pattern with names of months or days in the locale ${locale}`);
  }
  return compilePattern(source, { use });
}

/** Nothing for a type of another family. */
export function temporalWriter(
  type: SqlType,
  options: Options,
  env: Environment,
): ((value: never) => string) | undefined {
  const pattern = patternOf(type, options, 'format');
  switch (type.kind) {
    case 'date':
      return pattern ? (days: number) => pattern.formatDate(days) : formatDate;
    case 'time':
      return pattern ? (nanos: bigint) => pattern.formatTime(nanos) : formatTime;
    case 'timestamp':
    case 'timestamp_ntz': {
      const zone = type.kind === 'timestamp' ? zoneOf(options, env) : undefined;
      const used = pattern ?? compilePattern(`yyyy-MM-dd'T'HH:mm:ss.SSS${zone ? 'XXXXX' : ''}`);
      return (micros: bigint) => used.format(micros, zone);
    }
    case 'yearMonth':
    case 'dayTime':
    case 'interval':
      return (value: Value) => formatInterval(value, type, 'ansi');
    default:
      return undefined;
  }
}

/** Without a pattern, it takes what a cast does. Nothing for a type of another family. */
export function temporalParser(
  type: SqlType,
  options: Options,
  env: Environment,
): TextParser | undefined {
  const pattern = patternOf(type, options, 'parse');
  const fallsBack = options.flag('enableDateTimeParsingFallback', false);
  const choose = (byPattern: TextParser, byCast: TextParser): TextParser => {
    if (!pattern) return byCast;
    return fallsBack ? (text) => byPattern(text) ?? byCast(text) : byPattern;
  };
  switch (type.kind) {
    case 'date':
      return choose((text) => pattern!.parseDate(text), parseDate);
    case 'time':
      return choose(
        (text) => pattern!.parseTime(text),
        (text) => parseTime(text, type.precision),
      );
    case 'timestamp': {
      const zone = zoneOf(options, env);
      return choose(
        (text) => pattern!.parse(text, zone),
        (text) => parseTimestamp(text, zone),
      );
    }
    case 'timestamp_ntz':
      return choose(
        (text) => pattern!.parse(text, undefined),
        (text) => (readTimestamp(text)?.zone ? undefined : parseTimestamp(text, undefined)),
      );
    case 'yearMonth':
    case 'dayTime':
    case 'interval':
      return (text) => parseInterval(text, type);
    default:
      return undefined;
  }
}
