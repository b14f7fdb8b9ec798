import { duckString } from '../../../common/sql/duck.ts';
import { Options } from '../../../common/sql/sources/options.ts';
import { lineSeparatorOf } from '../../../common/sql/text-formats/csv-dialect.ts';
import type { ValueRow } from '../../../common/sql/values.ts';
import { compressed, type TextCodec } from '../../formats/compress.ts';
import { charsetOf, UTF_8 } from './charsets.ts';
import { type EncoderMaker, peek } from './encoder.ts';
import { lineFormatOf } from './lines.ts';
import { nativeLines } from './native-lines.ts';
import { chunksOf, consume } from './scratch-file.ts';

/** Each write to a file or to zlib is a trip through the thread pool, so make it worth one. */
const CHUNK_CHARACTERS = 256 * 1024;

/** The one column of each row is its line, as it is. */
const BARE_LINES = "FORMAT csv, HEADER false, QUOTE '', ESCAPE '', COMPRESSION none";

export const textEncoder: EncoderMaker = async (kernel, write) => {
  const options = new Options(write.options);
  const { header, line } = lineFormatOf(write, options, kernel.env);
  const end = lineSeparatorOf(options) ?? '\n';
  const charset = await charsetOf(options.text('encoding', 'charset'));
  const types = write.fields.map(({ type }) => type);
  const codec = write.codec as TextCodec;
  const heading = header === undefined ? '' : header + end;

  const linesOf = charset === UTF_8 ? nativeLines(kernel, write, options) : undefined;
  if (linesOf) {
    return async (query) => {
      const path = kernel.scratchPath();
      const rows = await kernel.run(
        `COPY (${linesOf(query())}) TO ${duckString(path)} (${BARE_LINES})`,
      );
      const chunks = consume(path, function* (file) {
        yield Buffer.from(heading);
        yield* chunksOf(file);
      });
      return { hasRows: rows > 0, chunks: compressed(chunks, codec) };
    };
  }

  async function* textsOf(batches: AsyncIterable<ValueRow[]>): AsyncGenerator<string> {
    let text = heading;
    for await (const rows of batches) {
      for (const row of rows) {
        const next = line(row);
        if (next !== undefined) text += next + end;
        if (text.length < CHUNK_CHARACTERS) continue;
        yield text;
        text = '';
      }
    }
    if (text !== '') yield text;
  }

  async function* bytesOf(texts: AsyncIterable<string>): AsyncGenerator<Buffer> {
    let isFirst = true;
    for await (const text of texts) {
      if (isFirst && charset.mark.length > 0) yield charset.mark;
      isFirst = false;
      yield charset.encode(text);
    }
  }

  return async (query) => {
    const { hasRows, batches } = await peek(kernel.batches(query(), types));
    return { hasRows, chunks: compressed(bytesOf(textsOf(batches)), codec) };
  };
};
