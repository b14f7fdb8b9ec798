import { duckString } from '../../../common/sql/duck.ts';
import type { LocalFile } from '../../local-file.ts';
import { isOutOfMemory } from '../failures.ts';
import { encodeFooter } from '../scans/parquet/format.ts';
import { decodeStruct, type ThriftStruct } from '../scans/parquet/thrift.ts';
import type { EncoderMaker } from './encoder.ts';
import { footerReviser } from './parquet-footer.ts';
import { bytesOf, chunksOf, consume } from './scratch-file.ts';

/** A row group must fit in memory, so wide rows get smaller ones. */
const GROUP_ROWS = [122_880, 16_384, 2048];

/** DuckDB's own limit is higher, and it spends long on dictionaries that it then gives up. */
const DICTIONARY_VALUES = 8192;

const CODECS: Record<string, string> = { none: 'uncompressed', lz4: 'lz4_raw' };

/** The footer's length and the magic number. */
const TAIL_BYTES = 8;

/** DuckDB writes the values as the engine holds them. The footer then gets Spark's names and types. */
export const parquetEncoder: EncoderMaker = (kernel, { fields, codec }) => {
  const revise = footerReviser(fields);
  const format =
    `FORMAT parquet, COMPRESSION ${CODECS[codec] ?? codec}, WRITE_BLOOM_FILTER false, ` +
    `DICTIONARY_SIZE_LIMIT ${DICTIONARY_VALUES}`;
  let size = 0;
  return async (query) => {
    for (; ; size++) {
      const path = kernel.scratchPath();
      const options = `${format}, ROW_GROUP_SIZE ${GROUP_ROWS[size]}`;
      try {
        const rows = await kernel.run(`COPY (${query()}) TO ${duckString(path)} (${options})`);
        return { hasRows: rows > 0, chunks: consume(path, (file) => withFooter(file, revise)) };
      } catch (error) {
        if (!isOutOfMemory(error) || size === GROUP_ROWS.length - 1) throw error;
      }
    }
  };
};

function* withFooter(file: LocalFile, revise: (footer: ThriftStruct) => ThriftStruct) {
  const end = file.size - TAIL_BYTES;
  const start = end - bytesOf(file, end, file.size).readUInt32LE();
  yield* chunksOf(file, start);
  yield encodeFooter(revise(decodeStruct(bytesOf(file, start, end))));
}
