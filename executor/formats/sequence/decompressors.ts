import { createRequire } from 'node:module';
import { unzipSync } from 'node:zlib';
import { codeOf, messageOf, PermanentError } from '../../../common/errors.ts';
import { BitReader } from '../bzip2/bits.ts';
import { Bzip2Decoder } from '../bzip2/decoder.ts';
import { tooLong } from '../reading.ts';
import { DataInput, MalformedData } from './data-input.ts';
import { CODEC_PACKAGE } from './format.ts';

interface Snappy {
  uncompress(bytes: Buffer, maxLength: number): Buffer;
}

/** Gives the content in pieces, so that its size can be checked as it grows. */
type Codec = (bytes: Buffer, maxBytes: number) => Iterable<Buffer>;

const zlib: Codec = (bytes, maxBytes) => [unzipSync(bytes, { maxOutputLength: maxBytes })];

function* bzip2(bytes: Buffer): Iterable<Buffer> {
  const bits = new BitReader(bytes, 0);
  const decoder = new Bzip2Decoder('header');
  while (bits.position < bytes.length * 8 || !decoder.betweenStreams) {
    const block = decoder.step(bits);
    if (block) yield block;
  }
}

let snappyLibrary: Snappy | undefined;

/** Hadoop's framing: a block's whole length, then its compressed pieces, each behind its own. */
function* snappy(bytes: Buffer, maxBytes: number): Iterable<Buffer> {
  snappyLibrary ??= createRequire(import.meta.url)('snappyjs') as Snappy;
  for (const input = new DataInput(bytes); input.remaining > 0;) {
    for (let missing = input.int(); missing > 0;) {
      const piece = snappyLibrary.uncompress(input.take(input.int()), Math.min(missing, maxBytes));
      missing -= piece.length;
      yield piece;
    }
  }
}

const CODECS: Record<string, Codec> = {
  DefaultCodec: zlib,
  DeflateCodec: zlib,
  GzipCodec: zlib,
  BZip2Codec: bzip2,
  SnappyCodec: snappy,
};

export type Decompressor = (bytes: Buffer) => Buffer;

export function decompressorOf(url: string, className: string, maxBytes: number): Decompressor {
  const name = className.replace(CODEC_PACKAGE, '');
  if (!Object.hasOwn(CODECS, name)) {
    throw new PermanentError(
      `Cannot read ${url}: its compression, ${className}, is not supported. ` +
        `Write it again with one of ${Object.keys(CODECS).join(', ')}.`,
    );
  }
  return (bytes) => {
    const pieces: Buffer[] = [];
    let size = 0;
    try {
      for (const piece of CODECS[name]!(bytes, maxBytes)) {
        pieces.push(piece);
        size += piece.length;
        if (size > maxBytes) break;
      }
    } catch (error) {
      if (codeOf(error) !== 'ERR_BUFFER_TOO_LARGE') throw new MalformedData(messageOf(error));
      size = Infinity;
    }
    if (size > maxBytes) throw recordTooLong(url, maxBytes);
    return pieces.length === 1 ? pieces[0]! : Buffer.concat(pieces);
  };
}

export function recordTooLong(url: string, maxBytes: number): PermanentError {
  return tooLong(url, 'a record or block', maxBytes, 'Write it with smaller ones');
}
