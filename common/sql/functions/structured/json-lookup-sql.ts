/** `get_json_object` in DuckDB, for the paths and values on which it agrees with Spark. */
import { duckString } from '../../duck.ts';
import type { Value } from '../../values.ts';
import type { Scalar } from '../definition.ts';
import { orComputed } from '../operators/operation.ts';

const PLAIN_PATH = /^\$(?:\.\w+|\[(?:0|[1-9]\d{0,8})\])+$/;

/** DuckDB also reads a trailing comma, NaN and infinity. This may match within a string too. */
const LENIENT_SYNTAX = String.raw`,\s*[\]}]|[:,\[]\s*-?(?i:nan|inf)`;

/** DuckDB would write other values, such as `1.50` or an object that holds it, in its own way. */
const VERBATIM_TYPES = "'VARCHAR', 'BOOLEAN', 'UBIGINT'";

export function jsonLookupSql(path: Value | undefined): Scalar['sql'] {
  if (typeof path !== 'string' || !PLAIN_PATH.test(path)) return undefined;
  return (args, render) => {
    const [text] = args;
    const isStrict = `json_valid(${text}) AND NOT regexp_matches(${text}, ${duckString(LENIENT_SYNTAX)})`;
    const found = `CASE WHEN json_type(${args}) IN (${VERBATIM_TYPES}) THEN json_extract_string(${args}) END`;
    return orComputed(`CASE WHEN ${isStrict} THEN ${found} END`, args, render);
  };
}
