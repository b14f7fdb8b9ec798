/** Positions in text count from 1. A parameter that is `Text` takes a string as it is. */
import type { Column, ColumnOrName } from '../column.ts';
import {
  binary,
  columnar,
  invoke,
  type Numeric,
  type Text,
  unary,
  value,
  variadic,
  withValues,
} from './declare.ts';

export const length = unary('length');
export const char_length = unary('char_length');
export const character_length = unary('character_length');
export const octet_length = unary('octet_length');
export const bit_length = unary('bit_length');
export const upper = unary('upper');
export const ucase = unary('ucase');
export const lower = unary('lower');
export const lcase = unary('lcase');
export const initcap = unary('initcap');
export const ascii = unary('ascii');
export const char = unary('char');
export const chr = unary('chr');
export const soundex = unary('soundex');
export const quote = unary('quote');

const trimming =
  (name: string) =>
  (column: ColumnOrName, characters?: Text): Column =>
    characters === undefined ? invoke(name, column) : invoke(name, value(characters), column);

export const trim = trimming('trim');
export const ltrim = trimming('ltrim');
export const rtrim = trimming('rtrim');
export const btrim = columnar<[column: ColumnOrName, characters?: ColumnOrName]>('btrim');
export const lpad = withValues<[length: Column | number, pad: Text | Uint8Array]>('lpad');
export const rpad = withValues<[length: Column | number, pad: Text | Uint8Array]>('rpad');
export const repeat = columnar<[column: ColumnOrName, times: Numeric]>('repeat');

/** Joins strings, binaries or arrays. Any null gives null. */
export const concat = variadic('concat');
/** It skips nulls. */
export const concat_ws = (
  separator: Text,
  ...columns: (ColumnOrName | readonly ColumnOrName[])[]
): Column => invoke('concat_ws', value(separator), ...columns.flat());
export const format_string = (format: Text, ...columns: Numeric[]): Column =>
  invoke('format_string', value(format), ...columns);
export const printf = columnar<[format: ColumnOrName, ...columns: Numeric[]]>('printf');
export const format_number = withValues<[decimalsOrFormat: number | Text]>('format_number');
export const elt = columnar<[position: Numeric, ...choices: ColumnOrName[]]>('elt');

export const substring =
  columnar<[column: ColumnOrName, start: Numeric, length: Numeric]>('substring');
export const substr = columnar<[column: ColumnOrName, start: Numeric, length?: Numeric]>('substr');
export const substring_index =
  withValues<[delimiter: Text, count: Column | number]>('substring_index');
export const left = columnar<[column: ColumnOrName, length: Numeric]>('left');
export const right = columnar<[column: ColumnOrName, length: Numeric]>('right');
export const overlay =
  columnar<[column: ColumnOrName, replacement: ColumnOrName, start: Numeric, length?: Numeric]>(
    'overlay',
  );
export const replace =
  columnar<[column: ColumnOrName, search: ColumnOrName, replacement?: ColumnOrName]>('replace');
export const translate = withValues<[from: Text, to: Text]>('translate');
export const mask =
  columnar<
    [
      column: ColumnOrName,
      upper?: ColumnOrName,
      lower?: ColumnOrName,
      digit?: ColumnOrName,
      other?: ColumnOrName,
    ]
  >('mask');
/** Splits where a regular expression matches. */
export const split = (column: ColumnOrName, pattern: Text, limit: Numeric = -1): Column =>
  invoke('split', column, value(pattern), limit);
export const split_part =
  columnar<[column: ColumnOrName, delimiter: ColumnOrName, part: Numeric]>('split_part');
export const sentences =
  columnar<[column: ColumnOrName, language?: ColumnOrName, country?: ColumnOrName]>('sentences');

export const contains = binary('contains');
export const startswith = binary('startswith');
export const endswith = binary('endswith');
export const find_in_set = binary('find_in_set');
export const jaro_winkler_similarity = binary('jaro_winkler_similarity');
export const instr =
  withValues<[part: Text, start?: Column | number, occurrence?: Column | number]>('instr');
export const locate = (part: Text, column: ColumnOrName, start: Numeric = 1): Column =>
  invoke('locate', value(part), column, start);
export const position =
  columnar<[part: ColumnOrName, column: ColumnOrName, start?: Numeric]>('position');
export const levenshtein =
  columnar<[left: ColumnOrName, right: ColumnOrName, threshold?: number]>('levenshtein');
export const like =
  columnar<[column: ColumnOrName, pattern: ColumnOrName, escape?: Column]>('like');
export const ilike =
  columnar<[column: ColumnOrName, pattern: ColumnOrName, escape?: Column]>('ilike');

type Matching = [column: ColumnOrName, pattern: ColumnOrName];

export const rlike = columnar<Matching>('rlike');
export const regexp = columnar<Matching>('regexp');
export const regexp_like = columnar<Matching>('regexp_like');
export const regexp_count = columnar<Matching>('regexp_count');
export const regexp_substr = columnar<Matching>('regexp_substr');
export const regexp_instr = columnar<[...Matching, group?: Numeric]>('regexp_instr');
export const regexp_extract_all = columnar<[...Matching, group?: Numeric]>('regexp_extract_all');
/** The text of a group in the first match, or else an empty string. */
export const regexp_extract = withValues<[pattern: Text, group: Column | number]>('regexp_extract');
/** Replaces every match. In the replacement, `$1` is the first group. */
export const regexp_replace =
  withValues<[pattern: Text, replacement: Text, start?: Column | number]>('regexp_replace');

export const to_char = columnar<[column: ColumnOrName, format: ColumnOrName]>('to_char');
export const to_varchar = columnar<[column: ColumnOrName, format: ColumnOrName]>('to_varchar');
export const to_number = columnar<[column: ColumnOrName, format: ColumnOrName]>('to_number');
export const try_to_number =
  columnar<[column: ColumnOrName, format: ColumnOrName]>('try_to_number');
export const to_binary = columnar<[column: ColumnOrName, format?: ColumnOrName]>('to_binary');
export const try_to_binary =
  columnar<[column: ColumnOrName, format?: ColumnOrName]>('try_to_binary');
export const encode = withValues<[charset: Text]>('encode');
export const decode = withValues<[charset: Text]>('decode');
export const base64 = unary('base64');
export const unbase64 = unary('unbase64');
export const to_base32 = unary('to_base32');
export const from_base32 = unary('from_base32');
export const is_valid_utf8 = unary('is_valid_utf8');
export const make_valid_utf8 = unary('make_valid_utf8');
export const validate_utf8 = unary('validate_utf8');
export const try_validate_utf8 = unary('try_validate_utf8');
export const randstr = columnar<[length: Column | number, seed?: Column | number]>('randstr');

export const url_encode = unary('url_encode');
export const url_decode = unary('url_decode');
export const try_url_decode = unary('try_url_decode');
export const parse_url =
  columnar<[url: ColumnOrName, part: ColumnOrName, key?: ColumnOrName]>('parse_url');
export const try_parse_url =
  columnar<[url: ColumnOrName, part: ColumnOrName, key?: ColumnOrName]>('try_parse_url');
