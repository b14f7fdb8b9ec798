import { extname } from 'node:path';
import { PermanentError } from '../errors.ts';
import type { Compression } from '../files.ts';

export type FileCodec = Compression | 'deflate';

export const CODEC_EXTENSIONS = { none: '', gzip: '.gz', bzip2: '.bz2', deflate: '.deflate' };

type ReadableCodec = FileCodec | 'snappy' | 'lz4' | 'zstd';

const CODECS_BY_EXTENSION = new Map<string, ReadableCodec>([
  ['.gz', 'gzip'],
  ['.gzip', 'gzip'],
  ['.bz2', 'bzip2'],
  ['.deflate', 'deflate'],
  ['.snappy', 'snappy'],
  ['.lz4', 'lz4'],
  ['.zst', 'zstd'],
  ['.zstd', 'zstd'],
]);

const UNSUPPORTED = /\.(lzo|lzo_deflate|xz|lzma|zip|7z)$/i;

/** How a text file is compressed. As in Hadoop, its name decides. */
export function codecOfFile(url: string): ReadableCodec {
  const [extension] = UNSUPPORTED.exec(url) ?? [];
  if (extension) {
    throw new PermanentError(
      `Cannot read ${url}: ${extension} compression is not supported. ` +
        'Decompress the file, or compress it with gzip or bzip2.',
    );
  }
  return CODECS_BY_EXTENSION.get(extname(url).toLowerCase()) ?? 'none';
}

export function isCompressed(url: string): boolean {
  return CODECS_BY_EXTENSION.has(extname(url).toLowerCase());
}
