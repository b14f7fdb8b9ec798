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

/** The number of characters, or of bytes in a binary. */
export const length = unary('length');
/** The same as `length`. */
export const char_length = unary('char_length');
/** The same as `length`. */
export const character_length = unary('character_length');
/** The same as `length`. */
export const len = unary('len');
/** The number of bytes, in UTF-8. */
export const octet_length = unary('octet_length');
/** The number of bits, in UTF-8. */
export const bit_length = unary('bit_length');
/** In capitals. */
export const upper = unary('upper');
/** The same as `upper`. */
export const ucase = unary('ucase');
/** In small letters. */
export const lower = unary('lower');
/** The same as `lower`. */
export const lcase = unary('lcase');
/** A capital at the start and after each space, and small letters elsewhere. */
export const initcap = unary('initcap');
/** The code point of the first character, or 0 for an empty string. */
export const ascii = unary('ascii');
/** The character whose code is the number modulo 256. */
export const char = unary('char');
/** The same as `char`. */
export const chr = unary('chr');
/** A letter and three digits, equal for English names that sound alike. */
export const soundex = unary('soundex');
/** In single quotes, with a backslash before each quote within. */
export const quote = unary('quote');
/** A string of that many spaces. */
export const space = columnar<[count: Numeric]>('space');
/** Whether a string of digits ends in its Luhn check digit, as a card's number does. */
export const luhn_check = unary('luhn_check');
/** The name of a string's collation, which is always the binary one. */
export const collation = unary('collation');

const trimming =
  (name: string) =>
  (column: ColumnOrName, characters?: Text): Column =>
    characters === undefined ? invoke(name, column) : invoke(name, value(characters), column);

/** Removes spaces, or any of `characters`, from both ends. */
export const trim = trimming('trim');
/** Removes spaces, or any of `characters`, from the start. */
export const ltrim = trimming('ltrim');
/** Removes spaces, or any of `characters`, from the end. */
export const rtrim = trimming('rtrim');
/** Like `trim`, but a string for `characters` names a column. */
export const btrim = columnar<[column: ColumnOrName, characters?: ColumnOrName]>('btrim');
/** Fills on the left up to a length. Longer text is cut to it. */
export const lpad = withValues<[length: Column | number, pad: Text | Uint8Array]>('lpad');
/** Fills on the right up to a length. Longer text is cut to it. */
export const rpad = withValues<[length: Column | number, pad: Text | Uint8Array]>('rpad');
/** The text several times over. */
export const repeat = columnar<[column: ColumnOrName, times: Numeric]>('repeat');

/** Joins strings, binaries or arrays. Any null gives null. */
export const concat = variadic('concat');
/** Joins strings, and arrays of them, with a separator. It skips nulls. */
export const concat_ws = (
  separator: Text,
  ...columns: (ColumnOrName | readonly ColumnOrName[])[]
): Column => invoke('concat_ws', value(separator), ...columns.flat());
/** Fills a format in Java's style, such as `%5.2f`. */
export const format_string = (format: Text, ...columns: Numeric[]): Column =>
  invoke('format_string', value(format), ...columns);
/** Like `format_string`, but a string for `format` names a column. */
export const printf = columnar<[format: ColumnOrName, ...columns: Numeric[]]>('printf');
/** With commas between the thousands, or by a pattern such as `#,##0.0`. */
export const format_number = withValues<[decimalsOrFormat: number | Text]>('format_number');
/** The choice at a position. */
export const elt = columnar<[position: Numeric, ...choices: ColumnOrName[]]>('elt');

/** A part of a string or binary. A negative `start` counts from the end. */
export const substring =
  columnar<[column: ColumnOrName, start: Numeric, length: Numeric]>('substring');
/** Like `substring`. Without a `length`, it runs to the end. */
export const substr = columnar<[column: ColumnOrName, start: Numeric, length?: Numeric]>('substr');
/**
 * What comes before the `count`th delimiter, or if `count` is negative, after that one from the
 * end.
 */
export const substring_index =
  withValues<[delimiter: Text, count: Column | number]>('substring_index');
/** The first characters. */
export const left = columnar<[column: ColumnOrName, length: Numeric]>('left');
/** The last characters. */
export const right = columnar<[column: ColumnOrName, length: Numeric]>('right');
/** Puts `replacement` in the place of `length` characters, by default as many as it has. */
export const overlay =
  columnar<[column: ColumnOrName, replacement: ColumnOrName, start: Numeric, length?: Numeric]>(
    'overlay',
  );
/** Replaces or removes every occurrence of plain text. */
export const replace =
  columnar<[column: ColumnOrName, search: ColumnOrName, replacement?: ColumnOrName]>('replace');
/**
 * Swaps each character of `from` for the one at its position in `to`, or drops it if there is none.
 */
export const translate = withValues<[from: Text, to: Text]>('translate');
/** Hides letters and digits, by default as `X`, `x` and `n`. A null keeps that kind as it is. */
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
/** One of the parts between plain delimiters. A negative `part` counts from the end. */
export const split_part =
  columnar<[column: ColumnOrName, delimiter: ColumnOrName, part: Numeric]>('split_part');
/** An array of sentences, each an array of words. */
export const sentences =
  columnar<[column: ColumnOrName, language?: ColumnOrName, country?: ColumnOrName]>('sentences');

/** Whether the first holds the second. */
export const contains = binary('contains');
/** Whether the first starts with the second. */
export const startswith = binary('startswith');
/** Whether the first ends with the second. */
export const endswith = binary('endswith');
/** The position of the first among the comma-separated items of the second, or 0. */
export const find_in_set = binary('find_in_set');
/** From 0, for nothing in common, to 1 for equal strings. */
export const jaro_winkler_similarity = binary('jaro_winkler_similarity');
/** Where `part` occurs, or 0. */
export const instr =
  withValues<[part: Text, start?: Column | number, occurrence?: Column | number]>('instr');
/** Where `part` first occurs from `start` on, or 0. */
export const locate = (part: Text, column: ColumnOrName, start: Numeric = 1): Column =>
  invoke('locate', value(part), column, start);
/** Like `locate`, but a string for `part` names a column. */
export const position =
  columnar<[part: ColumnOrName, column: ColumnOrName, start?: Numeric]>('position');
/** The number of edits between two strings, or -1 if it is over `threshold`. */
export const levenshtein =
  columnar<[left: ColumnOrName, right: ColumnOrName, threshold?: number]>('levenshtein');
/** Whether it fits a pattern in which `%` is any text and `_` any character. */
export const like =
  columnar<[column: ColumnOrName, pattern: ColumnOrName, escape?: Column]>('like');
/** Like `like`, but ignoring case. */
export const ilike =
  columnar<[column: ColumnOrName, pattern: ColumnOrName, escape?: Column]>('ilike');

type Matching = [column: ColumnOrName, pattern: ColumnOrName];

/** Whether a regular expression, in Java's syntax, matches anywhere. */
export const rlike = columnar<Matching>('rlike');
/** The same as `rlike`. */
export const regexp = columnar<Matching>('regexp');
/** The same as `rlike`. */
export const regexp_like = columnar<Matching>('regexp_like');
/** The number of matches. */
export const regexp_count = columnar<Matching>('regexp_count');
/** The first match, or null. */
export const regexp_substr = columnar<Matching>('regexp_substr');
/** The position of the first match, or 0. */
export const regexp_instr = columnar<[...Matching, group?: Numeric]>('regexp_instr');
/** The text of a group, by default the first, in every match. */
export const regexp_extract_all = columnar<[...Matching, group?: Numeric]>('regexp_extract_all');
/** The text of a group in the first match, or else an empty string. */
export const regexp_extract = withValues<[pattern: Text, group: Column | number]>('regexp_extract');
/** Replaces every match. In the replacement, `$1` is the first group. */
export const regexp_replace =
  withValues<[pattern: Text, replacement: Text, start?: Column | number]>('regexp_replace');

/** Writes a number by a picture such as `999.99`, a time by a pattern, or bytes by an encoding. */
export const to_char = columnar<[column: ColumnOrName, format: ColumnOrName]>('to_char');
/** The same as `to_char`. */
export const to_varchar = columnar<[column: ColumnOrName, format: ColumnOrName]>('to_varchar');
/** Reads a decimal by a picture such as `$9,999.99`. */
export const to_number = columnar<[column: ColumnOrName, format: ColumnOrName]>('to_number');
/** Like `to_number`, but null for text that does not fit. */
export const try_to_number =
  columnar<[column: ColumnOrName, format: ColumnOrName]>('try_to_number');
/** Reads bytes from `hex` (the default), `base64` or `utf-8`. */
export const to_binary = columnar<[column: ColumnOrName, format?: ColumnOrName]>('to_binary');
/** Like `to_binary`, but null for text that does not fit. */
export const try_to_binary =
  columnar<[column: ColumnOrName, format?: ColumnOrName]>('try_to_binary');
/** The bytes of text in a character set. */
export const encode = withValues<[charset: Text]>('encode');
/** The text of bytes in a character set. */
export const decode = withValues<[charset: Text]>('decode');
/** Bytes as Base64 text. */
export const base64 = unary('base64');
/** The bytes of Base64 text. */
export const unbase64 = unary('unbase64');
/** Bytes as Base32 text. */
export const to_base32 = unary('to_base32');
/** The bytes of Base32 text. */
export const from_base32 = unary('from_base32');
/** Whether the bytes are UTF-8. */
export const is_valid_utf8 = unary('is_valid_utf8');
/** With U+FFFD in place of bytes that are not UTF-8. */
export const make_valid_utf8 = unary('make_valid_utf8');
/** The text, or an error if it is not UTF-8. */
export const validate_utf8 = unary('validate_utf8');
/** The text, or null if it is not UTF-8. */
export const try_validate_utf8 = unary('try_validate_utf8');
/** Random letters and digits. */
export const randstr = columnar<[length: Column | number, seed?: Column | number]>('randstr');

/** Escapes text as a web form does. */
export const url_encode = unary('url_encode');
/** Undoes `url_encode`. */
export const url_decode = unary('url_decode');
/** Like `url_decode`, but null for a broken escape. */
export const try_url_decode = unary('try_url_decode');
/**
 * A URL's `PROTOCOL`, `HOST`, `PATH`, `QUERY`, `REF`, `FILE`, `AUTHORITY` or `USERINFO`, or a `key`
 * of its query.
 */
export const parse_url =
  columnar<[url: ColumnOrName, part: ColumnOrName, key?: ColumnOrName]>('parse_url');
/** Like `parse_url`, but null for a malformed URL in ANSI mode too. */
export const try_parse_url =
  columnar<[url: ColumnOrName, part: ColumnOrName, key?: ColumnOrName]>('try_parse_url');
