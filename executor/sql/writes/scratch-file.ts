import { LocalFile } from '../../local-file.ts';

const CHUNK_BYTES = 1024 * 1024;

export function bytesOf(file: LocalFile, start: number, end: number): Buffer {
  const bytes = Buffer.allocUnsafe(end - start);
  file.fill(bytes, start);
  return bytes;
}

export function* chunksOf(file: LocalFile, end = file.size): Generator<Buffer> {
  for (let start = 0; start < end; start += CHUNK_BYTES) {
    yield bytesOf(file, start, Math.min(end, start + CHUNK_BYTES));
  }
}

/** What `read` makes of a file that DuckDB wrote, which is then removed. */
export function* consume(path: string, read: (file: LocalFile) => Iterable<Buffer>) {
  const file = LocalFile.open(path)!;
  try {
    yield* read(file);
  } finally {
    file.remove();
  }
}
