/** How each format of text writes a row. */
import { doubleText } from '../../../common/sql/casts/index.ts';
import type { Environment } from '../../../common/sql/environment.ts';
import { SqlError } from '../../../common/sql/errors.ts';
import type { StoredVector } from '../../../common/sql/external/vector.ts';
import type { Options } from '../../../common/sql/sources/options.ts';
import { csvWriter } from '../../../common/sql/text-formats/csv-writer.ts';
import { jsonWriter } from '../../../common/sql/text-formats/json-writer.ts';
import { structOf } from '../../../common/sql/types.ts';
import type { ValueRow } from '../../../common/sql/values.ts';
import type { FileWrite } from '../../../common/sql/writes.ts';

/** Neither gives the line's end. A row without a line is left out. */
export interface LineFormat {
  header?: string;
  line(row: ValueRow): string | undefined;
}

export function lineFormatOf(write: FileWrite, options: Options, env: Environment): LineFormat {
  switch (write.format) {
    case 'csv': {
      const { header, row } = csvWriter(write.fields, options, env);
      // Readers skip blank lines, so Spark writes none for a lone null.
      const line = (values: ValueRow) => row(values) || undefined;
      return { header: options.flag('header', false) ? header() : undefined, line };
    }
    case 'json':
      return { line: jsonWriter(structOf(write.fields), options, env) };
    case 'libsvm':
      return { line: libsvmLine };
    default:
      return { line: ([text]) => (text as string | null) ?? '' };
  }
}

function libsvmLine(row: ValueRow): string {
  const [label, vector] = row as [number | null, StoredVector | null];
  if (label === null || !vector?.[3]) {
    const detail = 'The format libsvm cannot hold a null label or vector. Drop such rows first.';
    throw new SqlError('TASK_WRITE_FAILED', detail);
  }
  const [, , indices, values] = vector;
  const features = values.map((value, i) => `${(indices?.[i] ?? i) + 1}:${doubleText(value)}`);
  return [doubleText(label), ...features].join(' ');
}
