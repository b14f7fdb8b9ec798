/** Hadoop's framing of Snappy and LZ4: a block's whole length, then its compressed pieces, each behind its own. */
import { messageOf, PermanentError } from '../../common/errors.ts';
import { asBuffer } from '../../common/records/bytes.ts';
import { loadCodec } from './orc/compression.ts';
import { damaged } from './reading.ts';

/** Hadoop's pieces are of 256 KB, unless it is told otherwise. */
const MAX_PIECE_BYTES = 16 * 2 ** 20;

/** How the files of the codecs' own tools start, in hexadecimal. */
const OTHER_FRAMINGS = ['04224d18', 'ff060000'];

export async function* decompressBlocks(
  url: string,
  chunks: AsyncIterable<Buffer>,
  name: 'snappy' | 'lz4',
): AsyncGenerator<Buffer> {
  const codec = (await loadCodec(name))!;
  let held: Buffer = Buffer.alloc(0);
  /** What the current block has yet to give. */
  let missing = 0;
  let isFirst = true;
  for await (const chunk of chunks) {
    held = Buffer.concat([held, chunk]);
    while (held.length >= 4) {
      if (isFirst && OTHER_FRAMINGS.includes(held.toString('hex', 0, 4)))
        throw notHadoops(url, name);
      isFirst = false;
      const length = held.readUInt32BE();
      if (missing === 0) {
        missing = length;
        held = held.subarray(4);
        continue;
      }
      if (length > MAX_PIECE_BYTES) throw damaged(url, `a block claims ${length} bytes`);
      if (held.length < 4 + length) break;
      let piece: Uint8Array;
      try {
        piece = codec.decompress(held.subarray(4, 4 + length), Math.min(missing, MAX_PIECE_BYTES));
      } catch (error) {
        throw damaged(url, messageOf(error));
      }
      missing -= piece.length;
      held = held.subarray(4 + length);
      yield asBuffer(piece);
    }
  }
  if (missing > 0 || held.length > 0) throw damaged(url, 'it ends within a block');
}

function notHadoops(url: string, name: string): PermanentError {
  return new PermanentError(
    `Cannot read ${url}: it has the framing of the ${name} tools, and not that of Hadoop and Spark. ` +
      'Decompress the file, or compress it with gzip or zstd.',
  );
}
