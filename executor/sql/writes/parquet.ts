import { duckString } from '../../../common/sql/duck.ts';
import { LocalFile } from '../../local-file.ts';
import { isOutOfMemory } from '../failures.ts';
import { encodeFooter } from '../scans/parquet/format.ts';
import { decodeStruct, type ThriftStruct } from '../scans/parquet/thrift.ts';
import type { EncoderMaker } from './encoder.ts';
import { footerReviser } from './parquet-footer.ts';

/** A row group must fit in memory, so wide rows get smaller ones. */
const GROUP_ROWS = [122_880, 16_384, 2048];

const CODECS: Record<string, string> = { none: 'uncompressed', lz4: 'lz4_raw' };
const CHUNK_BYTES = 1024 * 1024;

/** The footer's length and the magic number. */
const TAIL_BYTES = 8;

/** DuckDB writes the values as the engine holds them. The footer then gets Spark's names and types. */
export const parquetEncoder: EncoderMaker = (kernel, { fields, codec }) => {
  const revise = footerReviser(fields);
  const format = `FORMAT parquet, COMPRESSION ${CODECS[codec] ?? codec}, WRITE_BLOOM_FILTER false`;
  let size = 0;
  return async (query) => {
    for (; ; size++) {
      const path = kernel.scratchPath();
      const options = `${format}, ROW_GROUP_SIZE ${GROUP_ROWS[size]}`;
      try {
        const rows = await kernel.run(`COPY (${query()}) TO ${duckString(path)} (${options})`);
        return { hasRows: rows > 0, chunks: withFooter(path, revise) };
      } catch (error) {
        if (!isOutOfMemory(error) || size === GROUP_ROWS.length - 1) throw error;
      }
    }
  };
};

function* withFooter(path: string, revise: (footer: ThriftStruct) => ThriftStruct) {
  const file = LocalFile.open(path)!;
  const read = (start: number, end: number) => {
    const bytes = Buffer.allocUnsafe(end - start);
    file.fill(bytes, start);
    return bytes;
  };
  try {
    const footerEnd = file.size - TAIL_BYTES;
    const footerStart = footerEnd - read(footerEnd, file.size).readUInt32LE();
    for (let start = 0; start < footerStart; start += CHUNK_BYTES) {
      yield read(start, Math.min(footerStart, start + CHUNK_BYTES));
    }
    yield encodeFooter(revise(decodeStruct(read(footerStart, footerEnd))));
  } finally {
    file.remove();
  }
}
