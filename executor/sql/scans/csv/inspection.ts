import type { CsvSummary } from '../../../../common/sql/scans.ts';
import { csvTypeWidener } from '../../../../common/sql/text-formats/csv-inference.ts';
import { ABSENT, type CsvTokenizer } from '../../../../common/sql/text-formats/csv-tokenizer.ts';
import { VOID } from '../../../../common/sql/types.ts';
import type { FileRequest } from '../reader.ts';
import type { Records } from '../text/records.ts';
import { type Scanner, scannerOf } from '../text/scanners.ts';
import { forEachFile } from '../tolerance.ts';
import { CsvFile } from './csv-file.ts';

const SAMPLE_RECORDS = 50;
const SAMPLE_BYTES = 2 ** 20;
const CULPRIT_LENGTH = 100;

export async function inspectCsv(request: FileRequest, infersTypes: unknown): Promise<CsvSummary> {
  const summary: CsvSummary = { types: [], culprits: [] };
  const widen = typeWidener(request, summary);
  await forEachFile(request, async (split) => {
    if (summary.sample && !infersTypes) return;
    const file = await CsvFile.open(request, split);
    let isSampling = !summary.sample && split.start === 0;
    const sample = (records: Records) => {
      if (!isSampling) return;
      summary.sample ??= { url: split.url, lines: [], records: [] };
      summary.sample.lines.push(records.text());
      summary.sample.records.push(file.tokenizer.texts());
      isSampling = summary.sample.lines.length < SAMPLE_RECORDS && records.position < SAMPLE_BYTES;
    };
    for await (const records of file.windows(sample)) {
      while (records.next()) {
        sample(records);
        if (infersTypes) widen(file.tokenizer);
        else if (!isSampling) return;
      }
    }
  });
  return summary;
}

/** Widens `types` to hold a record. A field that its column's scanner takes changes nothing. */
function typeWidener({ options, kernel }: FileRequest, { types, culprits }: CsvSummary) {
  const widen = csvTypeWidener(options, kernel.env);
  const scanners: (Scanner | undefined)[] = [];
  return (record: CsvTokenizer) => {
    for (let field = 0; field < record.count; field++) {
      const type = (types[field] ??= VOID);
      const start = record.starts[field]!;
      if (start === ABSENT || type.kind === 'string') continue;
      const scan = scanners[field];
      if (scan && !Number.isNaN(scan(record.bytesOf(field), start, record.ends[field]!))) continue;
      const wider = (types[field] = widen(type, record.text(field)));
      if (wider === type) continue;
      if (wider.kind === 'string') culprits[field] = record.text(field)!.slice(0, CULPRIT_LENGTH);
      // Any number may change the precision of a decimal.
      scanners[field] =
        wider.kind === 'decimal' ? undefined : scannerOf(wider, options, kernel.env);
    }
  };
}
