/**
 * A SQL value as the engine holds it in JavaScript. Its type says how to read it:
 *
 * | Type                                  | Value                                     |
 * | ------------------------------------- | ----------------------------------------- |
 * | tinyint, smallint, int, float, double | number                                    |
 * | bigint                                | bigint                                    |
 * | decimal                               | bigint, unscaled                          |
 * | date                                  | number of days since 1970                 |
 * | timestamp, timestamp_ntz              | bigint of microseconds since 1970         |
 * | time                                  | bigint of nanoseconds since midnight      |
 * | yearMonth, dayTime                    | number of months, bigint of microseconds  |
 * | interval                              | `[months, days, microseconds]`            |
 * | array, struct, map                    | elements, fields in order, `[key, value]` |
 */
export type Value = null | boolean | number | bigint | string | Uint8Array | Value[];

export type ValueRow = Value[];
