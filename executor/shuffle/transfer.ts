/**
 * The body of a shuffle response. For each map output asked for, it holds a length as a
 * little-endian double and then that many bytes of frames. A length of -1 means lost or damaged.
 */
import { type ByteSource, DamagedDataError } from '../../common/records/frames.ts';
import { LocalFile } from '../local-file.ts';
import { type Extent, extentBytes, readExtents } from './bucket-file.ts';

const LENGTH_BYTES = 8;
const UNAVAILABLE = -1;
const CHUNK_BYTES = 128 * 1024;

function lengthPrefix(length: number): Buffer {
  const prefix = Buffer.allocUnsafe(LENGTH_BYTES);
  prefix.writeDoubleLE(length);
  return prefix;
}

function intactExtents(file: LocalFile, partition: number): Extent[] | undefined {
  try {
    return readExtents(file, partition);
  } catch (error) {
    if (error instanceof DamagedDataError) return undefined;
    throw error;
  }
}

/**
 * Each chunk overwrites the one before. Fresh ones would pile up by tens of megabytes, since a
 * process that only moves bytes seldom collects garbage.
 */
export function* writeTransfer(paths: string[], partition: number): Generator<Buffer> {
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  for (const path of paths) {
    const file = LocalFile.open(path);
    try {
      const extents = file && intactExtents(file, partition);
      yield lengthPrefix(extents ? extentBytes(extents) : UNAVAILABLE);
      for (const [start, end] of extents ?? []) {
        for (let at = start; at < end; at += CHUNK_BYTES) {
          yield file!.fill(chunk.subarray(0, end - at), at);
        }
      }
    } finally {
      file?.close();
    }
  }
}

/** Where each map output lies in a received body, or `undefined` for one that did not come. */
export function indexTransfer(body: ByteSource, outputs: number): (Extent | undefined)[] {
  let position = 0;
  return Array.from({ length: outputs }, () => {
    const prefix = body.read(position, LENGTH_BYTES);
    const length = prefix.length === LENGTH_BYTES ? prefix.readDoubleLE() : UNAVAILABLE;
    position += prefix.length;
    if (!Number.isSafeInteger(length) || length < 0) return undefined;
    return [position, (position += length)];
  });
}
