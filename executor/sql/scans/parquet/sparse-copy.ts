import { open } from 'node:fs/promises';
import type { FileSplit } from '../../../../common/files.ts';
import { mapConcurrently } from '../../../../common/storage/concurrently.ts';
import type { Kernel } from '../../kernel.ts';
import type { ColumnChunk, Footer, RowGroup } from './footer.ts';
import { CHUNK, CHUNK_DETAILS, encodeFooter, FILE, MAGIC, ROW_GROUP } from './format.ts';
import { structList, type ThriftStruct } from './thrift.ts';

/** A gap this small costs less to fetch than another request does. */
const GAP_BYTES = 4096;

/** One connection to S3 is slower than a disk, so a long range is fetched in parts at once. */
const REQUEST_BYTES = 8 * 2 ** 20;

/**
 * Fetches some fields of some row groups into a local file with holes. Its footer lists only those
 * row groups, so nothing leads DuckDB into a hole while it keeps to those fields.
 */
export async function sparseCopy(
  kernel: Kernel,
  file: FileSplit,
  footer: Footer,
  rowGroups: RowGroup[],
  fields: number[],
): Promise<string> {
  const fileSystem = await kernel.storage.fileSystem(file.url);
  const chunks = rowGroups.flatMap((group) => fields.flatMap((field) => group.chunks[field]!));
  const metadata = footer.metadata.with({
    [FILE.rows]: rowGroups.reduce((sum, { rows }) => sum + rows, 0),
    [FILE.rowGroups]: structList(rowGroups.map((group) => withoutBloomFilters(group.metadata))),
  });

  const path = kernel.scratchPath();
  const copy = await open(path, 'w');
  try {
    const write = async (bytes: Buffer, position: number) => {
      for (let done = 0; done < bytes.length;) {
        done += (await copy.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
      }
    };
    await write(MAGIC, 0);
    await write(encodeFooter(metadata), footer.start);
    await mapConcurrently(requestsFor(chunks), async ({ start, end }) => {
      let position = start;
      for await (const bytes of fileSystem.read({ ...file, start, end })) {
        await write(bytes, position);
        position += bytes.length;
      }
    });
  } finally {
    await copy.close();
  }
  return path;
}

function withoutBloomFilters(rowGroup: ThriftStruct): ThriftStruct {
  const chunks = rowGroup.structs(ROW_GROUP.chunks).map((chunk) => {
    const details = chunk.struct(CHUNK.details)!.with({
      [CHUNK_DETAILS.bloomOffset]: undefined,
      [CHUNK_DETAILS.bloomLength]: undefined,
    });
    return chunk.with({ [CHUNK.details]: details });
  });
  return rowGroup.with({ [ROW_GROUP.chunks]: structList(chunks) });
}

function requestsFor(chunks: ColumnChunk[]): { start: number; end: number }[] {
  const ranges: { start: number; end: number }[] = [];
  for (const { start, end } of chunks.toSorted((a, b) => a.start - b.start)) {
    const last = ranges.at(-1);
    if (last && start - last.end <= GAP_BYTES) last.end = Math.max(last.end, end);
    else ranges.push({ start, end });
  }
  return ranges.flatMap(({ start, end }) =>
    Array.from({ length: Math.ceil((end - start) / REQUEST_BYTES) }, (_, part) => ({
      start: start + part * REQUEST_BYTES,
      end: Math.min(end, start + (part + 1) * REQUEST_BYTES),
    })),
  );
}
