/** Reads a column of strings as if they were the records of a file. */
import { environmentOf } from '../../../common/sql/environment.ts';
import { AnalysisException } from '../../../common/sql/errors.ts';
import { Options } from '../../../common/sql/sources/options.ts';
import { typeFromJson, typeToJson } from '../../../common/sql/sources/schema-json.ts';
import { dialectOf } from '../../../common/sql/text-formats/csv-dialect.ts';
import { csvSchema, mergeCsvColumns } from '../../../common/sql/text-formats/csv-inference.ts';
import { csvFields } from '../../../common/sql/text-formats/csv-tokenizer.ts';
import { jsonSchema } from '../../../common/sql/text-formats/json-inference.ts';
import {
  childTypes,
  type Field,
  INT,
  mapOf,
  type SqlType,
  STRING,
  structOf,
} from '../../../common/sql/types.ts';
import { Query } from '../execution/query.ts';
import type { QuerySession } from '../execution/session.ts';
import type { Relation } from '../plan/relation.ts';
import { callTerm, literalTerm, type Term } from '../plan/syntax.ts';
import type { SourceSpec } from './files.ts';
import { checkHonoured } from './honoured.ts';

type StringsSpec = Pick<SourceSpec, 'options' | 'schema'>;

const RECORD: Term = { kind: 'ordinal', index: 0 };

const text = (value: string) => literalTerm(value, STRING);
const select = (input: Relation, item: Term): Relation => ({
  kind: 'select',
  input,
  items: [item],
});
const where = (input: Relation, condition: Term): Relation => ({
  kind: 'filter',
  input,
  condition,
});

const optionsTerm = ({ options }: StringsSpec) =>
  literalTerm(Object.entries(options), mapOf(STRING, STRING));

export function openStrings(
  session: QuerySession,
  format: 'csv' | 'json',
  strings: Relation,
  spec: StringsSpec,
): Relation {
  return {
    kind: 'deferred',
    async make() {
      checkHonoured(format, new Options(spec.options), session.settings());
      const columns = await new Query(session, strings).schema();
      if (columns.length !== 1 || columns[0]!.type.kind !== 'string') {
        throw new AnalysisException(
          'DATAFRAME_INPUT_NOT_STRING_TYPE',
          `To be read as ${format}, a DataFrame must have one column, of strings. Select it first.`,
        );
      }
      const prepare = format === 'csv' ? prepareCsv : prepareJson;
      const [records, fields] = await prepare(session, strings, spec);
      if (fields.length === 0) return { kind: 'local', fields, rows: [] };
      const schema = text(JSON.stringify(typeToJson(structOf(fields))));
      return select(records, callTerm(`$${format}_rows`, RECORD, schema, optionsTerm(spec)));
    },
  };
}

async function distinctTypes(
  session: QuerySession,
  records: Relation,
  call: Term,
): Promise<SqlType[]> {
  const rows = await new Query(session, {
    kind: 'distinct',
    input: select(records, call),
  }).values();
  return rows.flatMap(([json]) => (json === null ? [] : [typeFromJson(json as string)]));
}

async function prepareJson(
  session: QuerySession,
  records: Relation,
  spec: StringsSpec,
): Promise<[Relation, Field[]]> {
  if (spec.schema) return [records, spec.schema];
  const parts = await distinctTypes(
    session,
    records,
    callTerm('$json_types', RECORD, optionsTerm(spec)),
  );
  return [records, jsonSchema(parts, new Options(spec.options))];
}

async function prepareCsv(
  session: QuerySession,
  strings: Relation,
  spec: StringsSpec,
): Promise<[Relation, Field[]]> {
  const options = new Options(spec.options);
  const unless = (input: Relation, condition: Term) => where(input, callTerm('not', condition));
  const { comment } = dialectOf(options);
  let records = unless(strings, callTerm('=', callTerm('trim', RECORD), text('')));
  if (comment) records = unless(records, callTerm('startswith', RECORD, text(comment)));

  const top: Relation = { kind: 'limit', input: records, limit: literalTerm(1, INT) };
  const [[first] = []] = await new Query(session, top).values();
  if (typeof first !== 'string') return [records, spec.schema ?? []];
  // As in Spark, every copy of the header goes: the strings may have come from many files.
  if (options.flag('header', false)) records = unless(records, callTerm('=', RECORD, text(first)));
  if (spec.schema) return [records, spec.schema];

  const parts = options.flag('inferSchema', false)
    ? await distinctTypes(session, records, callTerm('$csv_types', RECORD, optionsTerm(spec)))
    : [];
  const inferred = mergeCsvColumns(parts.map(childTypes), options);
  const env = environmentOf(session.settings());
  return [records, csvSchema(csvFields(first, options), inferred, options, env)];
}
