/** JSON as the rows of a table. */
import type { Environment } from '../environment.ts';
import type { Options } from '../sources/options.ts';
import type { Field } from '../types.ts';
import type { ParsedRow } from './csv-values.ts';
import {
  isArray,
  isObject,
  type JsonDialect,
  jsonDialectOf,
  JsonFault,
  type JsonNode,
  JsonReader,
} from './json-syntax.ts';
import { JsonConversion } from './json-values.ts';
import { corruptColumnOf } from './malformed.ts';

/**
 * The objects in a record: one, those of an array, or several in a row. Where the record holds
 * anything else, the list ends with that problem.
 */
export function objectsOf(record: string, dialect: JsonDialect): (JsonNode | JsonFault)[] {
  const reader = new JsonReader(record, dialect);
  let objects: JsonNode[] = [];
  for (let node = reader.next(); node !== undefined; node = reader.next()) {
    if (node instanceof JsonFault) return [...objects, node];
    const items = isArray(node) ? node.items : [node];
    if (!items.every(isObject)) return [...objects, new JsonFault('it is no JSON object.', false)];
    objects = objects.length === 0 ? items : objects.concat(items);
    if (record[reader.position] === ',') reader.position++;
  }
  return objects;
}

export function jsonRowsParser(
  fields: Field[],
  options: Options,
  env: Environment,
): (record: string) => ParsedRow[] {
  const dialect = jsonDialectOf(options);
  const corrupt = corruptColumnOf(fields, options, env);
  const conversion = new JsonConversion(options, env);
  const convert = conversion.structConverterOf(fields, corrupt);
  return (record) =>
    objectsOf(record, dialect).map((node) => {
      conversion.source = record;
      conversion.problem = node instanceof JsonFault ? node.problem : undefined;
      const row = node instanceof JsonFault ? fields.map(() => null) : convert(node)!;
      const { problem } = conversion;
      if (problem !== undefined && corrupt >= 0) row[corrupt] = record;
      return { row, problem };
    });
}
