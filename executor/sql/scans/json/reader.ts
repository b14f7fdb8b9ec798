import type { FileSplit } from '../../../../common/files.ts';
import { lineSeparatorOf } from '../../../../common/sql/text-formats/csv-dialect.ts';
import { jsonRowWidener } from '../../../../common/sql/text-formats/json-inference.ts';
import { jsonRowsParser } from '../../../../common/sql/text-formats/json-rows.ts';
import {
  jsonDialectOf,
  JsonFault,
  JsonReader,
} from '../../../../common/sql/text-formats/json-syntax.ts';
import {
  corruptColumnOf,
  malformedRecord,
  modeOf,
} from '../../../../common/sql/text-formats/malformed.ts';
import { type SqlType, structOf } from '../../../../common/sql/types.ts';
import type { ValueRow } from '../../../../common/sql/values.ts';
import { type FileReader, type FileRequest, loadRows } from '../reader.ts';
import { Findings, MALFORMED, NOT_UTF8, placeOf, SET_ENCODING } from '../text/findings.ts';
import { LineFramer } from '../text/line-framer.ts';
import { ownWindows, type Records } from '../text/records.ts';
import { openText, type TextFile } from '../text/text-file.ts';
import { forEachFile } from '../tolerance.ts';
import { DocumentFramer } from './document-framer.ts';

const CUT_SHORT = 'the file ends within its array.';

/** Whether the file's first value is well-formed and yet more than a line of modest length. */
function isDocument({ options }: FileRequest, { head, isAllInHead }: TextFile): boolean {
  if (options.flag('multiLine', false)) return true;
  if (options.text('lineSep') !== undefined) return false;
  const text = head.toString().trimStart();
  // Unless the head is all there is, it may end within a word or an escape.
  const whole = isAllInHead ? text : text.replace(/[^\s,:"[\]{}]{0,32}$/, '');
  const reader = new JsonReader(whole, jsonDialectOf(options));
  const first = reader.next();
  const spansLines = /[\r\n]/.test(whole.slice(0, reader.position).trimEnd());
  if (!(first instanceof JsonFault)) return spansLines;
  return first.isCutShort && (spansLines || (text.startsWith('[') && !isAllInHead));
}

async function* windowsOf(
  request: FileRequest,
  split: FileSplit,
  findings?: Findings,
): AsyncGenerator<Records> {
  const { options } = request;
  const file = await openText(request, split);
  if (!isDocument(request, file)) {
    const lineSeparator = lineSeparatorOf(options);
    return yield* ownWindows(request, file, {
      framer: new LineFramer(lineSeparator),
      lineSeparator,
    });
  }
  const framer = new DocumentFramer(options.flag('allowComments', false));
  let last: Records | undefined;
  for await (last of ownWindows(request, file, { framer, isSplittable: false })) yield last;
  if (!last || !framer.isInArray) return;
  if (modeOf(options) === 'FAILFAST')
    throw malformedRecord(await placeOf(request, last), CUT_SHORT);
  findings?.note('Files that are cut short', last, CUT_SHORT);
}

export const jsonReader: FileReader = {
  async read(read) {
    const { schema, columns, options, kernel } = read;
    const mode = modeOf(options);
    // Whether a record is malformed must not depend on the columns that a query happens to use.
    const parsesAll =
      mode !== 'PERMISSIVE' || columns.includes(corruptColumnOf(schema, options, kernel.env));
    const fields = parsesAll ? schema : columns.map((column) => schema[column]!);
    const parse = jsonRowsParser(fields, options, kernel.env);
    const findings = new Findings(read);

    const sql = await loadRows(read, async function* (split) {
      for await (const records of windowsOf(read, split, findings)) {
        const rows: ValueRow[] = [];
        while (records.next()) {
          if (!records.isUtf8) findings.note(NOT_UTF8, records, SET_ENCODING);
          for (const { row, problem } of parse(records.text())) {
            if (problem !== undefined) {
              if (mode === 'FAILFAST') throw malformedRecord(await placeOf(read, records), problem);
              findings.note(MALFORMED[mode], records, problem);
              if (mode === 'DROPMALFORMED') continue;
            }
            rows.push(parsesAll ? columns.map((column) => row[column]!) : row);
          }
        }
        yield rows;
      }
    });
    await findings.report();
    return sql;
  },

  /** A struct of what is known of the columns' types. */
  async inspect(request): Promise<SqlType> {
    const isStrict = modeOf(request.options) === 'FAILFAST';
    const widen = jsonRowWidener(request.options, request.kernel.env);
    const row = structOf([]);
    await forEachFile(request, async (split) => {
      for await (const records of windowsOf(request, split)) {
        while (records.next()) {
          const problem = widen(row, records.text());
          if (problem && isStrict) throw malformedRecord(await placeOf(request, records), problem);
        }
      }
    });
    return row;
  },
};
