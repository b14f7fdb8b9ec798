/** JSON, CSV and XML within a column. The options are those of the file formats. */
import type { Column, ColumnOrName } from '../column.ts';
import { type Options, optionTexts } from '../options.ts';
import { DataType, type DataTypeLike } from '../types/data-types.ts';
import { invoke, type Text, unary, value, withValues } from './declare.ts';

function optionsMap(options: Options = {}): Map<string, string> | undefined {
  const entries = Object.entries(optionTexts(options));
  return entries.length > 0 ? new Map(entries) : undefined;
}

const parsing =
  (name: string) =>
  (column: ColumnOrName, schema: DataTypeLike | Column, options?: Options): Column =>
    invoke(
      name,
      column,
      value(schema instanceof DataType ? schema.sql() : schema),
      optionsMap(options),
    );

const printing =
  (name: string) =>
  (column: ColumnOrName, options?: Options): Column =>
    invoke(name, column, optionsMap(options));

const inferring =
  (name: string) =>
  (sample: Text, options?: Options): Column =>
    invoke(name, value(sample), optionsMap(options));

/**
 * Parses JSON text into a struct, an array or a map.
 *
 * @example
 * from_json('payload', 'id bigint, tags array<string>');
 */
export const from_json = parsing('from_json');
/** A struct, an array or a map as JSON text. */
export const to_json = printing('to_json');
/** The type of a sample of JSON, as DDL text. */
export const schema_of_json = inferring('schema_of_json');
/** The text at a path such as `$.items[0].name`. */
export const get_json_object = withValues<[path: Text]>('get_json_object');
/** A column for each of the named fields of an object. */
export const json_tuple = withValues<Text[]>('json_tuple');
/** The number of items, or null if the text is no JSON array. */
export const json_array_length = unary('json_array_length');
/** The names of the members, or null if the text is no JSON object. */
export const json_object_keys = unary('json_object_keys');

/** Parses one CSV record into a struct. */
export const from_csv = parsing('from_csv');
/** A struct as one CSV record. */
export const to_csv = printing('to_csv');
/** The type of a sample record, as DDL text. */
export const schema_of_csv = inferring('schema_of_csv');

/** Parses one XML element into a struct. A field such as `_id` is an attribute, and `_VALUE` is its text. */
export const from_xml = parsing('from_xml');
/** A struct as an XML element, which the option `rowTag` names. */
export const to_xml = printing('to_xml');
/** The type of a sample element, as DDL text. */
export const schema_of_xml = inferring('schema_of_xml');
