import { PermanentError } from '../errors.ts';
import type { Compression } from '../files.ts';

export type FileCodec = Compression | 'deflate';

export const CODEC_EXTENSIONS = { none: '', gzip: '.gz', bzip2: '.bz2', deflate: '.deflate' };

const UNSUPPORTED = /\.(zst|zstd|snappy|lz4|lzo|lzo_deflate|xz|lzma|zip|7z)$/i;

/** How a text file is compressed. As in Hadoop, its name decides. */
export function codecOfFile(url: string): FileCodec {
  const [extension] = UNSUPPORTED.exec(url) ?? [];
  if (extension) {
    throw new PermanentError(
      `Cannot read ${url}: ${extension} compression is not supported. ` +
        'Decompress the file, or compress it with gzip or bzip2.',
    );
  }
  const codecs = ['gzip', 'bzip2', 'deflate'] as const;
  return codecs.find((codec) => url.toLowerCase().endsWith(CODEC_EXTENSIONS[codec])) ?? 'none';
}
