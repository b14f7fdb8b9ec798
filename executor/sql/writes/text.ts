import { duckString } from '../../../common/sql/duck.ts';
import { Options } from '../../../common/sql/sources/options.ts';
import { lineSeparatorOf } from '../../../common/sql/text-formats/csv-dialect.ts';
import type { ValueRow } from '../../../common/sql/values.ts';
import { compressed, type TextCodec } from '../../formats/compress.ts';
import { isOutOfMemory } from '../failures.ts';
import type { Kernel } from '../kernel.ts';
import { type Charset, charsetOf, UTF_8 } from './charsets.ts';
import { type EncoderMaker, peek } from './encoder.ts';
import { type LineFormat, lineFormatOf } from './lines.ts';
import { nativeLines } from './native-lines.ts';
import { chunksOf, consume } from './scratch-file.ts';

/** Each write to a file or to zlib is a trip through the thread pool, so make it worth one. */
const CHUNK_CHARACTERS = 256 * 1024;

/** The one column of each row is its line, as it is. */
const BARE_LINES = "FORMAT csv, HEADER false, QUOTE '', ESCAPE '', COMPRESSION none";

export const textEncoder: EncoderMaker = async (kernel, write) => {
  const options = new Options(write.options);
  const format = lineFormatOf(write, options, kernel.env);
  const end = lineSeparatorOf(options) ?? '\n';
  const charset = await charsetOf(options.text('encoding', 'charset'));
  const types = write.fields.map(({ type }) => type);
  let linesOf = charset === UTF_8 ? nativeLines(kernel, write, options) : undefined;

  async function plain(query: () => string) {
    try {
      if (linesOf) return await copyLines(kernel, linesOf(query()), format.header);
    } catch (error) {
      // DuckDB holds thousands of lines at once, several times over.
      if (!isOutOfMemory(error)) throw error;
      linesOf = undefined;
    }
    const { hasRows, batches } = await peek(kernel.batches(query(), types));
    return { hasRows, chunks: encoded(textsOf(batches, format, end), charset) };
  }

  return async (query) => {
    const { hasRows, chunks } = await plain(query);
    return { hasRows, chunks: compressed(chunks, write.codec as TextCodec) };
  };
};

async function copyLines(kernel: Kernel, lines: string, header: string | undefined) {
  const path = kernel.scratchPath();
  const rows = await kernel.run(`COPY (${lines}) TO ${duckString(path)} (${BARE_LINES})`);
  const chunks = consume(path, function* (file) {
    if (header !== undefined) yield Buffer.from(`${header}\n`);
    yield* chunksOf(file);
  });
  return { hasRows: rows > 0, chunks };
}

async function* textsOf(batches: AsyncIterable<ValueRow[]>, format: LineFormat, end: string) {
  let text = format.header === undefined ? '' : format.header + end;
  for await (const rows of batches) {
    for (const row of rows) {
      const line = format.line(row);
      if (line !== undefined) text += line + end;
      if (text.length < CHUNK_CHARACTERS) continue;
      yield text;
      text = '';
    }
  }
  if (text !== '') yield text;
}

async function* encoded(texts: AsyncIterable<string>, charset: Charset): AsyncGenerator<Buffer> {
  let isFirst = true;
  for await (const text of texts) {
    if (isFirst) yield charset.mark;
    isFirst = false;
    yield charset.encode(text);
  }
}
