/** A frame is a payload behind its length and its CRC-32, each four bytes, little-endian. */
import { crc32 } from 'node:zlib';
import { KindlingError } from '../errors.ts';
import { asBuffer } from './bytes.ts';

export const FRAME_HEADER_BYTES = 8;

export class DamagedDataError extends KindlingError {}

/** Covers the length too, so that a run of zeros is no valid frame. */
function checksum(header: Buffer, payload: Uint8Array): number {
  const ofLength = crc32(header.subarray(0, 4));
  // zlib answers 0 for an empty array that has no memory behind it.
  return payload.length === 0 ? ofLength : crc32(payload, ofLength);
}

export function frame(payload: Uint8Array): Buffer {
  const framed = Buffer.allocUnsafe(FRAME_HEADER_BYTES + payload.length);
  framed.writeUInt32LE(payload.length, 0);
  framed.writeUInt32LE(checksum(framed, payload), 4);
  framed.set(payload, FRAME_HEADER_BYTES);
  return framed;
}

/** Bytes that can be read in any order, in memory or in a file. */
export interface ByteSource {
  /** Gives fewer bytes than asked only at the end of the source. */
  read(position: number, length: number): Buffer;
}

export function bytesSource(bytes: Uint8Array): ByteSource {
  const buffer = asBuffer(bytes);
  return { read: (position, length) => buffer.subarray(position, position + length) };
}

/** The checked payloads of the frames that fill `[start, end)`. */
export function* readFrames(source: ByteSource, start: number, end: number): Generator<Buffer> {
  for (let position = start; position < end;) {
    const header = source.read(position, FRAME_HEADER_BYTES);
    const length = header.length === FRAME_HEADER_BYTES ? header.readUInt32LE(0) : Infinity;
    if (position + FRAME_HEADER_BYTES + length > end) {
      throw new DamagedDataError(`the frame at byte ${position} is cut short`);
    }
    const payload = source.read(position + FRAME_HEADER_BYTES, length);
    if (payload.length !== length || checksum(header, payload) !== header.readUInt32LE(4)) {
      throw new DamagedDataError(`the frame at byte ${position} fails its checksum`);
    }
    position += FRAME_HEADER_BYTES + length;
    yield payload;
  }
}
