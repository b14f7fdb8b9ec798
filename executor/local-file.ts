import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  writeSync,
  writevSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { codeOf, KindlingError } from '../common/errors.ts';
import type { ByteSource } from '../common/records/frames.ts';

/** Explains a full disk, and passes any other error on. */
export function explainDiskError(error: unknown, path: string): unknown {
  if (!['ENOSPC', 'EDQUOT', 'EFBIG'].includes(codeOf(error) ?? '')) return error;
  return new KindlingError(
    `The executor's disk is full: cannot write ${path}. Free some space, point spark.local.dir at a larger disk, or spread the data over more executors.`,
    { cause: error },
  );
}

function onDisk<T>(path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    throw explainDiskError(error, path);
  }
}

/** Puts a finished file in its place, where others may read it. */
export function moveFile(from: string, to: string): void {
  onDisk(to, () => {
    mkdirSync(dirname(to), { recursive: true });
    renameSync(from, to);
  });
}

/** A file in the executor's folder. Its I/O is synchronous, and mostly ends in the page cache. */
export class LocalFile implements ByteSource {
  readonly path: string;
  size: number;
  #descriptor: number | undefined;

  private constructor(path: string, flags: string) {
    this.path = path;
    this.#descriptor = onDisk(path, () => openSync(path, flags));
    this.size = flags === 'r' ? fstatSync(this.#descriptor).size : 0;
  }

  static create(path: string): LocalFile {
    return new LocalFile(path, 'w+');
  }

  /** `undefined` if there is no such file. */
  static open(path: string): LocalFile | undefined {
    try {
      return new LocalFile(path, 'r');
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return undefined;
      throw error;
    }
  }

  append(chunks: readonly Uint8Array[]): void {
    onDisk(this.path, () => {
      let written = chunks.length > 1 ? writevSync(this.#descriptor!, chunks) : 0;
      for (const chunk of chunks) {
        // A short write is how a disk says that it is about to be full.
        while (written < chunk.length) written += writeSync(this.#descriptor!, chunk, written);
        written -= chunk.length;
        this.size += chunk.length;
      }
    });
  }

  read(position: number, length: number): Buffer {
    return this.fill(Buffer.allocUnsafe(length), position);
  }

  /** Gives the part of `buffer` that the file could fill. */
  fill(buffer: Buffer, position: number): Buffer {
    const { length } = buffer;
    let filled = 0;
    while (filled < length) {
      const count = readSync(this.#descriptor!, buffer, filled, length - filled, position + filled);
      if (count === 0) return buffer.subarray(0, filled);
      filled += count;
    }
    return buffer;
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  remove(): void {
    if (this.#descriptor === undefined) return;
    this.close();
    rmSync(this.path, { force: true });
  }
}
