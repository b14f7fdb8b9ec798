import { lineSeparatorOf } from '../../../../common/sql/text-formats/csv-dialect.ts';
import { STRING } from '../../../../common/sql/types.ts';
import { Stage } from '../parquet/stage.ts';
import type { FileReader } from '../reader.ts';
import { forEachFile } from '../tolerance.ts';
import { Findings, NOT_UTF8, SET_ENCODING } from './findings.ts';
import { FileFramer, LineFramer } from './line-framer.ts';
import { ownWindows } from './records.ts';
import { openText } from './text-file.ts';

export const textReader: FileReader = {
  async read(read) {
    const isWhole = read.options.flag('wholetext', false);
    const lineSeparator = lineSeparatorOf(read.options);
    const framer = isWhole ? new FileFramer() : new LineFramer(lineSeparator);
    const framing = { framer, lineSeparator, isSplittable: !isWhole };
    const findings = new Findings(read);
    const stage = new Stage(read.kernel, read.columns.length > 0 ? [STRING] : []);
    const [column] = stage.columns;

    await forEachFile(read, async (split, position) => {
      for await (const records of ownWindows(read, await openText(read, split), framing)) {
        while (records.next()) {
          if (records.isUtf8) {
            column?.addBytes(records.bytes, records.start, framer.end);
          } else {
            findings.note(NOT_UTF8, records, SET_ENCODING);
            column?.add(records.text());
          }
          stage.endRow(position);
        }
        stage.spill();
      }
    });
    await findings.report();
    return stage.finish();
  },
};
