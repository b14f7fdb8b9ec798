import { parseFloating } from '../casts/index.ts';
import type { Environment } from '../environment.ts';
import { AnalysisException } from '../errors.ts';
import type { Options } from '../sources/options.ts';
import { type Field, type SqlType, typeSql } from '../types.ts';
import type { ValueRow } from '../values.ts';
import { CsvTokenizer } from './csv-tokenizer.ts';
import { corruptColumnOf, mismatch } from './malformed.ts';
import { delocalizerOf, parseDecimal, parseInteger, withoutThousands } from './numbers.ts';
import { temporalParser, type TextParser } from './temporal.ts';

/** Parses the text of a field that is present. The text of `nullValue` gives null. */
export function csvFieldParser(type: SqlType, options: Options, env: Environment): TextParser {
  const nullValue = options.text('nullValue') ?? '';
  const emptyValue = options.text('emptyValue') ?? '';
  const parse = presentParser(type, options, env);
  return (field) => {
    const text = field === '' ? emptyValue : field;
    return text === nullValue ? null : parse(text);
  };
}

function presentParser(type: SqlType, options: Options, env: Environment): TextParser {
  const localized = (parse: TextParser, plain = delocalizerOf(options)): TextParser => {
    if (!plain) return parse;
    return (text) => {
      const number = plain(text);
      return number === undefined ? undefined : parse(number);
    };
  };
  switch (type.kind) {
    case 'void':
      return () => null;
    case 'string':
      return (text) => text;
    case 'binary':
      return (text) => Buffer.from(text);
    case 'boolean':
      return (text) => (/^(true|false)$/i.test(text) ? text.length === 4 : undefined);
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return localized((text) => parseInteger(text, type.kind));
    case 'decimal':
      return localized(
        (text) => parseDecimal(text, type),
        delocalizerOf(options) ?? withoutThousands,
      );
    case 'float':
    case 'double':
      return localized(floatingParser(type.kind, options));
    default: {
      const parse = type.kind !== 'interval' && temporalParser(type, options, env);
      if (parse) return parse;
      throw new AnalysisException(
        'UNSUPPORTED_DATATYPE',
        `CSV cannot hold a ${typeSql(type)}. Read it as a STRING, and parse that.`,
      );
    }
  }
}

function floatingParser(kind: 'float' | 'double', options: Options): TextParser {
  const special = new Map([
    [options.text('nanValue') ?? 'NaN', NaN],
    [options.text('positiveInf') ?? 'Inf', Infinity],
    [options.text('negativeInf') ?? '-Inf', -Infinity],
  ]);
  // A cast also takes `inf` and `nan`, in any case. Java does not.
  const isJava = (text: string) => /\d|^\s*[+-]?(NaN|Infinity)\s*$/.test(text);
  return (text) => special.get(text) ?? (isJava(text) ? parseFloating(text, kind) : undefined);
}

export function wrongFieldCount(found: number, expected: number): string {
  const fix = found === 1 ? ' If it has another separator, set the option sep.' : '';
  return `it has ${found} ${found === 1 ? 'field' : 'fields'}, and the schema ${expected}.${fix}`;
}

/** A malformed record has a `problem`, and null for what could not be parsed. */
export interface ParsedRow {
  row: ValueRow;
  problem?: string;
}

/** Parses a string that is one record. */
export function csvRowParser(
  fields: Field[],
  options: Options,
  env: Environment,
): (text: string) => ParsedRow {
  const tokenizer = new CsvTokenizer(options, true);
  const corrupt = corruptColumnOf(fields, options, env);
  const stored = fields.filter((_, position) => position !== corrupt);
  const parsers = stored.map(({ type }) => csvFieldParser(type, options, env));
  return (record) => {
    tokenizer.frame(Buffer.from(record), 0, true);
    const { count } = tokenizer;
    let problem = count === stored.length ? undefined : wrongFieldCount(count, stored.length);
    const row = stored.map(({ name, type }, field) => {
      const text = tokenizer.text(field);
      const value = text === null ? null : parsers[field]!(text);
      if (value === undefined) problem ??= mismatch(text!, name, type);
      return value ?? null;
    });
    if (corrupt >= 0) row.splice(corrupt, 0, problem === undefined ? null : record);
    return { row, problem };
  };
}
