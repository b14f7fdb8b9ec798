import type { ValueRow } from '../../../common/sql/values.ts';
import type { Compression } from '../../formats/orc/format.ts';
import { createOrcWriter } from '../../formats/orc/write.ts';
import { type EncoderMaker, peek } from './encoder.ts';

export const orcEncoder: EncoderMaker = (kernel, { fields, codec }) => {
  const types = fields.map(({ type }) => type);
  async function* chunksOf(batches: AsyncIterable<ValueRow[]>) {
    const writer = await createOrcWriter(fields, { compression: codec as Compression });
    for await (const rows of batches) yield* writer.add(rows);
    yield* writer.finish();
  }
  return async (query) => {
    const { hasRows, batches } = await peek(kernel.batches(query(), types));
    return { hasRows, chunks: chunksOf(batches) };
  };
};
