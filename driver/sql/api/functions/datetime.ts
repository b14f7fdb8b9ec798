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

export const current_date = nullary('current_date');
export const curdate = nullary('curdate');
export const current_timestamp = nullary('current_timestamp');
export const now = nullary('now');
export const localtimestamp = nullary('localtimestamp');
export const current_timezone = nullary('current_timezone');
export const current_time = columnar<[precision?: number]>('current_time');

export const year = unary('year');
export const quarter = unary('quarter');
export const month = unary('month');
export const monthname = unary('monthname');
export const weekofyear = unary('weekofyear');
export const dayofyear = unary('dayofyear');
export const dayofmonth = unary('dayofmonth');
export const day = unary('day');
export const dayname = unary('dayname');
/** From 1 for Sunday. */
export const dayofweek = unary('dayofweek');
/** From 0 for Monday. */
export const weekday = unary('weekday');
export const hour = unary('hour');
export const minute = unary('minute');
export const second = unary('second');

/** For a function whose first argument is a unit, such as `'month'`. */
const withUnit =
  <Operands extends Numeric[]>(name: string) =>
  (unit: Text, ...operands: Operands): Column =>
    invoke(name, value(unit), ...operands);

export const extract = withUnit<[source: ColumnOrName]>('extract');
export const date_part = withUnit<[source: ColumnOrName]>('date_part');
export const datepart = withUnit<[source: ColumnOrName]>('datepart');
export const date_trunc = withUnit<[timestamp: ColumnOrName]>('date_trunc');
export const timestamp_add = withUnit<[quantity: Numeric, timestamp: ColumnOrName]>('timestampadd');
export const timestamp_diff = withUnit<[start: ColumnOrName, end: ColumnOrName]>('timestampdiff');
export const trunc = withValues<[unit: Text]>('trunc');
export const time_trunc = columnar<[unit: ColumnOrName, time: ColumnOrName]>('time_trunc');
export const time_diff =
  columnar<[unit: ColumnOrName, start: ColumnOrName, end: ColumnOrName]>('time_diff');
export const time_bucket =
  columnar<[size: Column, timestamp: ColumnOrName, origin?: Column]>('time_bucket');

export const date_add = columnar<[start: ColumnOrName, days: Numeric]>('date_add');
export const dateadd = columnar<[start: ColumnOrName, days: Numeric]>('dateadd');
export const date_sub = columnar<[start: ColumnOrName, days: Numeric]>('date_sub');
export const add_months = columnar<[start: ColumnOrName, months: Numeric]>('add_months');
export const datediff = columnar<[end: ColumnOrName, start: ColumnOrName]>('datediff');
export const date_diff = columnar<[end: ColumnOrName, start: ColumnOrName]>('date_diff');
export const months_between =
  columnar<[end: ColumnOrName, start: ColumnOrName, roundOff?: boolean]>('months_between');
export const last_day = unary('last_day');
export const next_day = withValues<[dayOfWeek: Text]>('next_day');

export const date_format = withValues<[pattern: Text]>('date_format');
export const to_date = withValues<[pattern?: Text]>('to_date');
export const try_to_date = withValues<[pattern?: Text]>('try_to_date');
export const to_timestamp = withValues<[pattern?: Text]>('to_timestamp');
export const from_unixtime = withValues<[pattern?: Text]>('from_unixtime');
/** Seconds since 1970. Without arguments, those of the query's start. */
export const unix_timestamp = (column?: ColumnOrName, pattern?: Text): Column =>
  invoke('unix_timestamp', column, value(pattern));

type Parsing = [column: ColumnOrName, pattern?: ColumnOrName];

export const try_to_timestamp = columnar<Parsing>('try_to_timestamp');
export const to_timestamp_ltz = columnar<Parsing>('to_timestamp_ltz');
export const to_timestamp_ntz = columnar<Parsing>('to_timestamp_ntz');
export const to_unix_timestamp = columnar<Parsing>('to_unix_timestamp');
export const to_time = columnar<Parsing>('to_time');
export const try_to_time = columnar<Parsing>('try_to_time');

export const unix_date = unary('unix_date');
export const unix_seconds = unary('unix_seconds');
export const unix_millis = unary('unix_millis');
export const unix_micros = unary('unix_micros');
export const date_from_unix_date = unary('date_from_unix_date');
export const timestamp_seconds = unary('timestamp_seconds');
export const timestamp_millis = unary('timestamp_millis');
export const timestamp_micros = unary('timestamp_micros');
export const time_from_seconds = unary('time_from_seconds');
export const time_from_millis = unary('time_from_millis');
export const time_from_micros = unary('time_from_micros');
export const time_to_seconds = unary('time_to_seconds');
export const time_to_millis = unary('time_to_millis');
export const time_to_micros = unary('time_to_micros');

export const from_utc_timestamp = withValues<[zone: Text]>('from_utc_timestamp');
export const to_utc_timestamp = withValues<[zone: Text]>('to_utc_timestamp');
/** With a null `from`, the timestamp is in the session's zone. */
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

export const make_date = columnar<DateParts>('make_date');
export const make_time = columnar<TimeParts>('make_time');
export const make_timestamp = columnar<ZonedParts>('make_timestamp');
export const try_make_timestamp = columnar<ZonedParts>('try_make_timestamp');
export const make_timestamp_ltz = columnar<ZonedParts>('make_timestamp_ltz');
export const try_make_timestamp_ltz = columnar<ZonedParts>('try_make_timestamp_ltz');
export const make_timestamp_ntz = columnar<LocalParts>('make_timestamp_ntz');
export const try_make_timestamp_ntz = columnar<LocalParts>('try_make_timestamp_ntz');
export const make_ym_interval = columnar<Months>('make_ym_interval');
export const make_dt_interval = columnar<Days>('make_dt_interval');
export const make_interval = columnar<[...Months, weeks?: Numeric, ...Days]>('make_interval');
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
export const session_window = withValues<[gap: Text]>('session_window');
