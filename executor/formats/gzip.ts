import { Readable } from 'node:stream';
import { createUnzip } from 'node:zlib';
import { codeOf, messageOf } from '../../common/errors.ts';
import type { FileSplit } from '../../common/files.ts';
import type { FileSystem } from '../../common/storage/file-system.ts';
import { damaged } from './reading.ts';

/** The content of a whole gzip or zlib file, through all of its members. */
export async function* inflateFile(
  fileSystem: FileSystem,
  file: FileSplit,
): AsyncGenerator<Buffer> {
  if (file.fileSize === 0) return;
  const compressed = Readable.from(fileSystem.read(file), { objectMode: false });
  const unzip = createUnzip({ chunkSize: 64 * 1024 });
  compressed.on('error', (error) => unzip.destroy(error));
  try {
    yield* compressed.pipe(unzip);
  } catch (error) {
    throw codeOf(error)?.startsWith('Z_') ? damaged(file.url, messageOf(error)) : error;
  } finally {
    // Waited for, so that the file is closed by the time that a reader returns.
    if (!compressed.closed)
      await new Promise((closed) => compressed.destroy().once('close', closed));
  }

  // zlib takes a zero after a member for padding, and silently ignores whatever follows it.
  for await (const rest of fileSystem.read({ ...file, start: unzip.bytesWritten })) {
    if (rest.some(Boolean)) throw damaged(file.url, `stray data after byte ${unzip.bytesWritten}`);
  }
}
