/** The engine's own functions, with which a column of strings is read as a table. */
import { typeToJson } from '../../sources/schema-json.ts';
import { csvTypeWidener } from '../../text-formats/csv-inference.ts';
import { CsvTokenizer } from '../../text-formats/csv-tokenizer.ts';
import { csvRowParser, type ParsedRow } from '../../text-formats/csv-values.ts';
import { jsonRowWidener } from '../../text-formats/json-inference.ts';
import { jsonRowsParser } from '../../text-formats/json-rows.ts';
import { excerpt, malformedRecord, modeOf } from '../../text-formats/malformed.ts';
import { arrayOf, type Field, fieldOf, STRING, structOf, type TypeOf, VOID } from '../../types.ts';
import type { Call, FunctionTable, Scalar, ScalarDefinition } from '../definition.ts';
import { optionsAt, schemaAt } from './arguments.ts';

/** `(record, schema, options)` generates the record's rows. */
function rowsFunction(
  parserOf: (fields: Field[], call: Call) => (record: string) => ParsedRow[],
): ScalarDefinition {
  return {
    kind: 'generator',
    parameters: [STRING, STRING, 'any'],
    bind(call: Call): Scalar {
      const type = schemaAt(call, 1) as TypeOf<'struct'>;
      const mode = modeOf(optionsAt(call, 2));
      const parse = parserOf(type.fields, call);
      const compute = (record: string) =>
        parse(record).flatMap(({ row, problem }) => {
          if (problem === undefined || mode === 'PERMISSIVE') return [row];
          if (mode === 'FAILFAST') throw malformedRecord(excerpt(record), problem);
          return [];
        });
      return { returns: arrayOf(type, false), compute };
    },
  };
}

/** `(record, options)` gives the JSON of a struct of what is known of the record's types. */
function typesFunction(inferrerOf: (call: Call) => (record: string) => Field[]): ScalarDefinition {
  return {
    parameters: [STRING, 'any'],
    bind(call: Call): Scalar {
      const infer = inferrerOf(call);
      const compute = (record: string) => JSON.stringify(typeToJson(structOf(infer(record))));
      return { returns: STRING, compute };
    },
  };
}

export const recordFunctions: FunctionTable = {
  $json_rows: rowsFunction((fields, call) => jsonRowsParser(fields, optionsAt(call, 2), call.env)),
  $csv_rows: rowsFunction((fields, call) => {
    const parse = csvRowParser(fields, optionsAt(call, 2), call.env);
    return (record) => [parse(record)];
  }),
  $json_types: typesFunction((call) => {
    const widen = jsonRowWidener(optionsAt(call, 1), call.env);
    return (record) => {
      const row = structOf([]);
      widen(row, record);
      return row.fields;
    };
  }),
  $csv_types: typesFunction((call) => {
    const options = optionsAt(call, 1);
    const tokenizer = new CsvTokenizer(options, true);
    const widen = csvTypeWidener(options, call.env);
    return (record) => {
      tokenizer.frame(Buffer.from(record), 0, true);
      return tokenizer.texts().map((text) => fieldOf('', widen(VOID, text)));
    };
  }),
};
