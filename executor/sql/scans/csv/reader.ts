import type { FileSplit } from '../../../../common/files.ts';
import { SqlError } from '../../../../common/sql/errors.ts';
import { nameKeyOf } from '../../../../common/sql/sources/names.ts';
import { csvSchema } from '../../../../common/sql/text-formats/csv-inference.ts';
import { ABSENT, type CsvTokenizer } from '../../../../common/sql/text-formats/csv-tokenizer.ts';
import { wrongFieldCount } from '../../../../common/sql/text-formats/csv-values.ts';
import {
  corruptColumnOf,
  excerpt,
  malformedRecord,
  modeOf,
  type ParseMode,
} from '../../../../common/sql/text-formats/malformed.ts';
import type { Field } from '../../../../common/sql/types.ts';
import { type FileRead, type FileReader, fillStage, stageFor } from '../reader.ts';
import type { StagedLeaf } from '../stage/leaf.ts';
import type { Stage } from '../stage/stage.ts';
import { Findings, MALFORMED, NOT_UTF8, placeOf, SET_ENCODING } from '../text/findings.ts';
import type { Records } from '../text/records.ts';
import { CsvColumn } from './columns.ts';
import { CsvFile } from './csv-file.ts';
import { inspectCsv } from './inspection.ts';

const STRAY_QUOTE =
  'a field does not end at its closing quote. Check the options sep, quote and escape, and ' +
  'for a field of many lines, multiLine.';

export const csvReader: FileReader = {
  read: (read) => new CsvScan(read).run(),
  inspect: inspectCsv,
};

class CsvScan {
  readonly #read: FileRead;
  readonly #mode: ParseMode;
  readonly #dropsEmptyRows: boolean;
  /** The columns that the file has. */
  readonly #fields: Field[];
  readonly #stage: Stage;
  readonly #columns: CsvColumn[] = [];
  readonly #corrupt: StagedLeaf | undefined;
  readonly #findings: Findings;

  constructor(read: FileRead) {
    const { schema, columns, options, kernel } = read;
    const corrupt = corruptColumnOf(schema, options, kernel.env);
    this.#read = read;
    this.#mode = modeOf(options);
    this.#dropsEmptyRows = options.flag('dropEmptyRows', false);
    this.#findings = new Findings(read);
    this.#fields = schema.filter((_, column) => column !== corrupt);
    this.#stage = stageFor(read);
    const leaves = this.#stage.columns as StagedLeaf[];
    this.#corrupt = leaves[columns.indexOf(corrupt)];

    // Whether a record is malformed must not depend on the columns that a query happens to use.
    const parsesAll = this.#mode !== 'PERMISSIVE' || this.#corrupt !== undefined;
    for (const [position, field] of this.#fields.entries()) {
      const staged = leaves[columns.indexOf(schema.indexOf(field))];
      if (!staged && (!parsesAll || field.type.kind === 'string')) continue;
      this.#columns.push(new CsvColumn(field, position, staged, options, kernel.env));
    }
  }

  async run(): Promise<string | undefined> {
    await fillStage(
      this.#read,
      this.#stage,
      (split) => this.#windowsOf(split),
      async ({ records, tokenizer }, file) => {
        const problem = this.#stageWindow(records, tokenizer, file);
        if (problem) throw malformedRecord(await placeOf(this.#read, records), problem);
      },
    );
    await this.#findings.report();
    return this.#stage.finish();
  }

  async *#windowsOf(split: FileSplit) {
    const file = await CsvFile.open(this.#read, split);
    const { tokenizer } = file;
    const onHeader = (records: Records) => this.#checkHeader(records, tokenizer);
    for await (const records of file.windows(onHeader)) yield { records, tokenizer };
  }

  /** It stops at a record that must fail the query, and gives its problem. */
  #stageWindow(records: Records, record: CsvTokenizer, file: number): string | undefined {
    const width = this.#fields.length;
    while (!this.#stage.isFull && records.next()) {
      if (record.starts[0] === ABSENT && this.#skipsAsEmpty(records, record)) continue;
      const { isUtf8 } = records;
      if (!isUtf8) this.#findings.note(NOT_UTF8, records, SET_ENCODING);
      if (record.hasStrayQuote) {
        if (record.strayQuotes === 'RAISE_ERROR') return STRAY_QUOTE;
        this.#findings.note('Records with a stray quote', records, STRAY_QUOTE);
      }

      let problem = record.count === width ? undefined : wrongFieldCount(record.count, width);
      for (const column of this.#columns) {
        const found = column.add(record, isUtf8);
        problem ??= found;
      }
      if (problem !== undefined) {
        if (this.#mode === 'FAILFAST') return problem;
        this.#findings.note(MALFORMED[this.#mode], records, problem);
        if (this.#mode === 'DROPMALFORMED') {
          this.#stage.dropRow();
          continue;
        }
      }
      this.#corrupt?.add(problem === undefined ? null : records.text());
      this.#stage.endRow(file);
    }
    return undefined;
  }

  /** A spreadsheet saves an empty row just as Spark saves a row of nulls, so the user has to say. */
  #skipsAsEmpty(records: Records, { starts, count }: CsvTokenizer): boolean {
    for (let field = 1; field < count; field++) if (starts[field] !== ABSENT) return false;
    if (this.#dropsEmptyRows) return true;
    const fix = 'to leave such rows out, set the option dropEmptyRows.';
    this.#findings.note(
      'Records of separators alone, which are read as rows of nulls',
      records,
      fix,
    );
    return false;
  }

  #checkHeader(records: Records, header: CsvTokenizer): void {
    const { options, kernel } = this.#read;
    if (!records.isUtf8) this.#findings.note(NOT_UTF8, records, SET_ENCODING);
    const keyOf = nameKeyOf(kernel.env.settings);
    const namesOf = (fields: Field[]) => fields.map(({ name }) => name).join(', ');
    const found = namesOf(csvSchema(header.texts(), [], options, kernel.env));
    const expected = namesOf(this.#fields);
    if (keyOf(found) === keyOf(expected)) return;

    const detail = `it has ${excerpt(found)}, and the schema ${excerpt(expected)}.`;
    if (!options.flag('enforceSchema', true)) {
      throw new SqlError(
        'FAILED_READ_FILE.NO_HINT',
        `The header of ${records.file.split.url} does not match: ${detail} ` +
          'To take its columns by position, set the option enforceSchema to true.',
      );
    }
    const kind = 'Headers that differ from the schema, whose columns are taken by position';
    this.#findings.note(kind, records, detail);
  }
}
