/**
 * A file of pairs in numbered buckets: a map task's output, or an operator's spill.
 *
 * It is written in runs, each holding every bucket's frames in order. Then comes one frame for
 * each bucket with its extent in every run, and last a frame with the numbers of runs and buckets.
 */
import type { PairBatch } from '../../common/records/batches.ts';
import type { ClassTable } from '../../common/records/classes.ts';
import { decodePairs } from '../../common/records/codec.ts';
import {
  type ByteSource,
  DamagedDataError,
  frame,
  FRAME_HEADER_BYTES,
  readFrames,
} from '../../common/records/frames.ts';
import type { LocalFile } from '../local-file.ts';

export type Extent = [start: number, end: number];

const frameBytes = (numbers: number) => FRAME_HEADER_BYTES + 8 * numbers;

const numbersFrame = (numbers: number[]) =>
  frame(new Uint8Array(Float64Array.from(numbers).buffer));

function readNumbers(file: LocalFile, position: number, count: number): number[] {
  const [payload] = position < 0 ? [] : readFrames(file, position, position + frameBytes(count));
  if (payload?.length !== 8 * count) throw new DamagedDataError('its index is cut short');
  return [...new Float64Array(new Uint8Array(payload).buffer)];
}

/** `runs[r][b]` is where bucket `b` starts in run `r`; one more entry ends the run. */
export function encodeIndex(runs: Float64Array[], buckets: number): Buffer {
  const frames = Array.from({ length: buckets }, (_, bucket) =>
    numbersFrame(runs.flatMap((starts) => [starts[bucket]!, starts[bucket + 1]!])),
  );
  return Buffer.concat([...frames, numbersFrame([runs.length, buckets])]);
}

export function readExtents(file: LocalFile, bucket: number): Extent[] {
  const trailer = file.size - frameBytes(2);
  const [runs = 0, buckets = 0] = readNumbers(file, trailer, 2);
  if (bucket >= buckets) throw new DamagedDataError(`it has no partition ${bucket}`);
  const bounds = readNumbers(file, trailer - (buckets - bucket) * frameBytes(2 * runs), 2 * runs);
  const extents = Array.from({ length: runs }, (_, run): Extent => [
    bounds[2 * run]!,
    bounds[2 * run + 1]!,
  ]);
  return extents.filter(([start, end]) => end > start);
}

export function extentBytes(extents: Extent[]): number {
  return extents.reduce((sum, [start, end]) => sum + end - start, 0);
}

export function* readPairs(
  source: ByteSource,
  extents: Extent[],
  classes: ClassTable,
): Generator<PairBatch> {
  for (const [start, end] of extents) {
    for (const payload of readFrames(source, start, end)) yield decodePairs(payload, classes);
  }
}
