/** Patterns are Spark's, such as `yyyy-MM-dd HH:mm`. A parameter that is `Text` takes a string as it is. */
import type { Column, ColumnOrName } from '../column.ts';
import {
  columnar,
  invoke,
  nullary,
  type Numeric,
  type Text,
  unary,
  value,
  withValues,
} from './declare.ts';

/** The date at the start of the query, in the session's zone. */
export const current_date = nullary('current_date');
/** The same as `current_date`. */
export const curdate = nullary('curdate');
/** The start of the query. */
export const current_timestamp = nullary('current_timestamp');
/** The same as `current_timestamp`. */
export const now = nullary('now');
/** The start of the query on the session's clock, as a `timestamp_ntz`. */
export const localtimestamp = nullary('localtimestamp');
/** The name of the session's zone. */
export const current_timezone = nullary('current_timezone');
/** The time of day at the start of the query. */
export const current_time = columnar<[precision?: number]>('current_time');
/** The same as `current_time`. */
export const localtime = columnar<[precision?: number]>('localtime');

/** The year of a date or timestamp. */
export const year = unary('year');
/** From 1 to 4. */
export const quarter = unary('quarter');
/** From 1 to 12. */
export const month = unary('month');
/** From `Jan` to `Dec`. */
export const monthname = unary('monthname');
/** The ISO week, from 1 to 53. */
export const weekofyear = unary('weekofyear');
/** From 1 to 366. */
export const dayofyear = unary('dayofyear');
/** From 1 to 31. */
export const dayofmonth = unary('dayofmonth');
/** The same as `dayofmonth`. */
export const day = unary('day');
/** From `Mon` to `Sun`. */
export const dayname = unary('dayname');
/** From 1 for Sunday. */
export const dayofweek = unary('dayofweek');
/** From 0 for Monday. */
export const weekday = unary('weekday');
/** From 0 to 23, in the session's zone. */
export const hour = unary('hour');
/** From 0 to 59. */
export const minute = unary('minute');
/** The whole seconds, from 0 to 59. */
export const second = unary('second');

/** For a function whose first argument is a unit, such as `'month'`. */
const withUnit =
  <Operands extends Numeric[]>(name: string) =>
  (unit: Text, ...operands: Operands): Column =>
    invoke(name, value(unit), ...operands);

/** A field, such as `'year'` or `'dow'`, of a date, time, timestamp or interval. */
export const extract = withUnit<[source: ColumnOrName]>('extract');
/** The same as `extract`. */
export const date_part = withUnit<[source: ColumnOrName]>('date_part');
/** The same as `extract`. */
export const datepart = withUnit<[source: ColumnOrName]>('datepart');
/** The timestamp at which its unit, such as `'hour'` or `'month'`, began. */
export const date_trunc = withUnit<[timestamp: ColumnOrName]>('date_trunc');
/** Moves a timestamp by a number of units, such as `'hour'`. */
export const timestamp_add = withUnit<[quantity: Numeric, timestamp: ColumnOrName]>('timestampadd');
/** The number of whole units from `start` to `end`. */
export const timestamp_diff = withUnit<[start: ColumnOrName, end: ColumnOrName]>('timestampdiff');
/** The first day of the date's `'week'`, `'month'`, `'quarter'` or `'year'`. */
export const trunc = withValues<[unit: Text]>('trunc');
/** A time of day, rounded down to a unit. */
export const time_trunc = columnar<[unit: ColumnOrName, time: ColumnOrName]>('time_trunc');
/** The number of whole units between two times of day. */
export const time_diff =
  columnar<[unit: ColumnOrName, start: ColumnOrName, end: ColumnOrName]>('time_diff');
/** The start of the timestamp's span, where spans of an interval are laid out from `origin`. */
export const time_bucket =
  columnar<[size: Column, timestamp: ColumnOrName, origin?: Column]>('time_bucket');

/** The date some days later. */
export const date_add = columnar<[start: ColumnOrName, days: Numeric]>('date_add');
/** The same as `date_add`. */
export const dateadd = columnar<[start: ColumnOrName, days: Numeric]>('dateadd');
/** The date some days earlier. */
export const date_sub = columnar<[start: ColumnOrName, days: Numeric]>('date_sub');
/** The same day of a later month, or its last if it is too short. */
export const add_months = columnar<[start: ColumnOrName, months: Numeric]>('add_months');
/** The number of days from `start` to `end`. */
export const datediff = columnar<[end: ColumnOrName, start: ColumnOrName]>('datediff');
/** The same as `datediff`. */
export const date_diff = columnar<[end: ColumnOrName, start: ColumnOrName]>('date_diff');
/** The months from `start` to `end`. A part of one counts in days of 31 to the month. */
export const months_between =
  columnar<[end: ColumnOrName, start: ColumnOrName, roundOff?: boolean]>('months_between');
/** The last day of the date's month. */
export const last_day = unary('last_day');
/** The first later date that falls on a weekday, such as `'Mon'`. */
export const next_day = withValues<[dayOfWeek: Text]>('next_day');

/** Writes a date or a time by a pattern. */
export const date_format = withValues<[pattern: Text]>('date_format');
/** Reads a date by a pattern, or without one as a cast does. */
export const to_date = withValues<[pattern?: Text]>('to_date');
/** Like `to_date`, but null for bad text in ANSI mode too. */
export const try_to_date = withValues<[pattern?: Text]>('try_to_date');
/** Reads a timestamp by a pattern, or without one as a cast does. */
export const to_timestamp = withValues<[pattern?: Text]>('to_timestamp');
/** Writes seconds since 1970 as text, in the session's zone. */
export const from_unixtime = withValues<[pattern?: Text]>('from_unixtime');
/** Seconds since 1970. Without arguments, those of the query's start. */
export const unix_timestamp = (column?: ColumnOrName, pattern?: Text): Column =>
  invoke('unix_timestamp', column, value(pattern));

type Parsing = [column: ColumnOrName, pattern?: ColumnOrName];

/** Like `to_timestamp`, but null for bad text in ANSI mode too. A pattern needs `lit`. */
export const try_to_timestamp = columnar<Parsing>('try_to_timestamp');
/** Like `to_timestamp`. A pattern needs `lit`. */
export const to_timestamp_ltz = columnar<Parsing>('to_timestamp_ltz');
/** Reads a timestamp that has no zone. A pattern needs `lit`. */
export const to_timestamp_ntz = columnar<Parsing>('to_timestamp_ntz');
/** Seconds since 1970. A pattern needs `lit`. */
export const to_unix_timestamp = columnar<Parsing>('to_unix_timestamp');
/** Reads a time of day. A pattern needs `lit`. */
export const to_time = columnar<Parsing>('to_time');
/** Like `to_time`, but null for bad text. */
export const try_to_time = columnar<Parsing>('try_to_time');

/** Days since 1970. */
export const unix_date = unary('unix_date');
/** Whole seconds since 1970. */
export const unix_seconds = unary('unix_seconds');
/** Whole milliseconds since 1970. */
export const unix_millis = unary('unix_millis');
/** Microseconds since 1970. */
export const unix_micros = unary('unix_micros');
/** The date a number of days after the start of 1970. */
export const date_from_unix_date = unary('date_from_unix_date');
/** The timestamp for seconds since 1970, which may have a fraction. */
export const timestamp_seconds = unary('timestamp_seconds');
/** The timestamp for milliseconds since 1970. */
export const timestamp_millis = unary('timestamp_millis');
/** The timestamp for microseconds since 1970. */
export const timestamp_micros = unary('timestamp_micros');
/** The time of day for seconds since midnight. */
export const time_from_seconds = unary('time_from_seconds');
/** The time of day for milliseconds since midnight. */
export const time_from_millis = unary('time_from_millis');
/** The time of day for microseconds since midnight. */
export const time_from_micros = unary('time_from_micros');
/** Seconds since midnight, as a decimal. */
export const time_to_seconds = unary('time_to_seconds');
/** Milliseconds since midnight. */
export const time_to_millis = unary('time_to_millis');
/** Microseconds since midnight. */
export const time_to_micros = unary('time_to_micros');

/** Moves a timestamp forward by a zone's offset from UTC. */
export const from_utc_timestamp = withValues<[zone: Text]>('from_utc_timestamp');
/** Moves a timestamp back by a zone's offset from UTC. */
export const to_utc_timestamp = withValues<[zone: Text]>('to_utc_timestamp');
/**
 * What the clocks of one zone show when those of another show a `timestamp_ntz`. A null `from` is
 * the session's zone.
 */
export const convert_timezone = (from: Text | null, to: Text, timestamp: ColumnOrName): Column =>
  from === null
    ? invoke('convert_timezone', value(to), timestamp)
    : invoke('convert_timezone', value(from), value(to), timestamp);

type DateParts = [year: Numeric, month: Numeric, day: Numeric];
type TimeParts = [hour: Numeric, minute: Numeric, second: Numeric];
type LocalParts = [...DateParts, ...TimeParts] | [date: ColumnOrName, time?: ColumnOrName];
type ZonedParts =
  | LocalParts
  | [...DateParts, ...TimeParts, zone: ColumnOrName]
  | [date: ColumnOrName, time: ColumnOrName, zone: ColumnOrName];
type Months = [years?: Numeric, months?: Numeric];
type Days = [days?: Numeric, hours?: Numeric, minutes?: Numeric, seconds?: Numeric];

/** A date from its fields. */
export const make_date = columnar<DateParts>('make_date');
/** A time of day from its fields. */
export const make_time = columnar<TimeParts>('make_time');
/** A timestamp from its fields, in a zone that is by default the session's. */
export const make_timestamp = columnar<ZonedParts>('make_timestamp');
/** Like `make_timestamp`, but null for bad fields in ANSI mode too. */
export const try_make_timestamp = columnar<ZonedParts>('try_make_timestamp');
/** The same as `make_timestamp`. */
export const make_timestamp_ltz = columnar<ZonedParts>('make_timestamp_ltz');
/** The same as `try_make_timestamp`. */
export const try_make_timestamp_ltz = columnar<ZonedParts>('try_make_timestamp_ltz');
/** A timestamp without a zone, from its fields. */
export const make_timestamp_ntz = columnar<LocalParts>('make_timestamp_ntz');
/** Like `make_timestamp_ntz`, but null for bad fields in ANSI mode too. */
export const try_make_timestamp_ntz = columnar<LocalParts>('try_make_timestamp_ntz');
/** An interval of years and months. */
export const make_ym_interval = columnar<Months>('make_ym_interval');
/** An interval of days and time. */
export const make_dt_interval = columnar<Days>('make_dt_interval');
/** An interval that has months, days and time together. */
export const make_interval = columnar<[...Months, weeks?: Numeric, ...Days]>('make_interval');
/** Like `make_interval`, but null on overflow in ANSI mode too. */
export const try_make_interval =
  columnar<[...Months, weeks?: Numeric, ...Days]>('try_make_interval');

/**
 * The spans of time that hold a timestamp, as a struct of `start` and `end` named `window`. They
 * overlap if `slide` is shorter than `duration`.
 *
 * @example
 * sales.groupBy(window('soldAt', '1 hour', '15 minutes')).sum('price');
 */
export const window = withValues<[duration: string, slide?: string, start?: string]>('window');
/** The last instant of a `window`. */
export const window_time = unary('window_time');
/**
 * A grouping key for each run of rows that are less than `gap` apart, as a struct of `start` and
 * `end`.
 */
export const session_window = withValues<[gap: Text]>('session_window');
