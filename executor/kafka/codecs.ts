import { compressionsAlgorithms } from '@platformatic/kafka';
import type { CodecName } from '../../common/kafka/tasks.ts';
import { asBuffer } from '../../common/records/bytes.ts';
import { loadZstd } from '../formats/orc/zstd.ts';

const JAVA_SNAPPY = Buffer.from('\x82SNAPPY\0', 'latin1');
const JAVA_SNAPPY_HEADER = 16;

/** The library leaves Zstandard to Node, which has it only from version 22. */
export async function compress(codec: CodecName, bytes: Buffer): Promise<Buffer> {
  if (codec !== 'zstd') return compressionsAlgorithms[codec].compressSync(bytes);
  return asBuffer((await loadZstd()).compress(bytes));
}

export async function decompress(codec: CodecName, bytes: Buffer): Promise<Buffer> {
  if (codec === 'snappy') return Buffer.concat(snappyBlocks(bytes).map(decompressSnappy));
  if (codec !== 'zstd') return compressionsAlgorithms[codec].decompressSync(bytes);
  // Java's producer does not state a frame's size, which the decoder in WebAssembly needs.
  const fzstd = await import('fzstd');
  return asBuffer(fzstd.decompress(bytes));
}

const decompressSnappy = (block: Buffer) => compressionsAlgorithms.snappy.decompressSync(block);

/** Java's producer frames its blocks, and the library fails on more than one. Others send one, bare. */
function snappyBlocks(bytes: Buffer): Buffer[] {
  if (!bytes.subarray(0, JAVA_SNAPPY.length).equals(JAVA_SNAPPY)) return [bytes];
  const blocks: Buffer[] = [];
  for (let at = JAVA_SNAPPY_HEADER; at < bytes.length;) {
    const end = at + 4 + bytes.readUInt32BE(at);
    blocks.push(bytes.subarray(at + 4, end));
    at = end;
  }
  return blocks;
}
