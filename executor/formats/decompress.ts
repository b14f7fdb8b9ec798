import type { FileSplit } from '../../common/files.ts';
import { codecOfFile } from '../../common/storage/codecs.ts';
import type { FileSystem } from '../../common/storage/file-system.ts';
import { Bzip2Stream } from './bzip2/stream.ts';
import { inflateFile } from './gzip.ts';
import { decompressBlocks } from './hadoop-blocks.ts';
import { decompressZstd } from './zstd-stream.ts';

/** The content of a whole text file, by the codec that its name gives. */
export async function* decompressFile(
  fileSystem: FileSystem,
  split: FileSplit,
): AsyncGenerator<Buffer> {
  const file = { ...split, start: 0, end: split.fileSize };
  const codec = codecOfFile(file.url);
  switch (codec) {
    case 'none':
      return yield* fileSystem.read(file);
    case 'gzip':
    case 'deflate':
      return yield* inflateFile(fileSystem, file);
    case 'snappy':
    case 'lz4':
      return yield* decompressBlocks(file.url, fileSystem.read(file), codec);
    case 'zstd':
      return yield* decompressZstd(file.url, fileSystem.read(file));
    case 'bzip2':
      return yield* decompressBzip2(fileSystem, file);
  }
}

async function* decompressBzip2(fileSystem: FileSystem, file: FileSplit): AsyncGenerator<Buffer> {
  const stream = new Bzip2Stream(file);
  // From the start of a file, the decoder asks for its bytes in order.
  const compressed = fileSystem.read(file)[Symbol.asyncIterator]();
  try {
    for (;;) {
      const reading = stream.next();
      let step = reading.next();
      while (!step.done) step = reading.next((await compressed.next()).value);
      if (!step.value) return;
      yield step.value;
    }
  } finally {
    await compressed.return?.();
  }
}
