import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, onTestFinished, vi } from 'vitest';
import type { Compression, InputFormat, OutputFormat } from '../../../common/files.ts';
import { log } from '../../../common/log.ts';
import type { Batches } from '../../../common/records/batches.ts';
import { ClassTable } from '../../../common/records/classes.ts';
import type { RawSettings } from '../../../common/settings/setting.ts';
import { Storage } from '../../../common/storage/storage.ts';
import { OutputJob } from '../../../driver/files/output.ts';
import { planSplits } from '../../../driver/files/splits.ts';
import { readSplits } from '../../../executor/formats/read.ts';
import { writePartition } from '../../../executor/formats/write.ts';

/** Plays the driver's and the tasks' parts in reading and saving, without a scheduler. */
export class Files {
  readonly storage: Storage;
  readonly classes = new ClassTable();

  constructor(settings: RawSettings = {}) {
    this.storage = new Storage(settings);
  }

  plan(paths: string, format: InputFormat = 'text', minPartitions = 1) {
    return planSplits(this.storage, paths, format, minPartitions, this.storage.settings);
  }

  async partitions(paths: string, format: InputFormat = 'text', minPartitions = 1) {
    const partitions = [];
    for (const splits of await this.plan(paths, format, minPartitions)) {
      partitions.push(await recordsOf(readSplits(this.storage, format, splits, this.classes)));
    }
    return partitions;
  }

  async read(paths: string, format: InputFormat = 'text', minPartitions = 1) {
    return (await this.partitions(paths, format, minPartitions)).flat();
  }

  begin(path: string, format: OutputFormat = 'text', compression: Compression = 'none') {
    return OutputJob.begin(this.storage, path, format, compression);
  }

  attempt(job: OutputJob, partition: number, attemptId: number, batches: Batches) {
    return writePartition(this.storage, job.target, partition, attemptId, batches, this.classes);
  }

  async save(
    path: string,
    partitions: unknown[][],
    format?: OutputFormat,
    compression?: Compression,
  ) {
    const job = await this.begin(path, format, compression);
    const files = [];
    for (const [index, records] of partitions.entries()) {
      files.push(await this.attempt(job, index, index, [records]));
    }
    await job.commit(files);
    return files.map((file) => job.splitOf(file));
  }
}

export async function recordsOf(batches: Batches): Promise<unknown[]> {
  const all = [];
  for await (const batch of batches) all.push(batch);
  return all.flat();
}

/** Makes folders, with the given files in them, that are removed after the calling file's tests. */
export function scratchFolders() {
  const root = mkdtempSync(join(tmpdir(), 'kindling-files-'));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  const folder = (files: Record<string, string | Uint8Array> = {}) => {
    const path = mkdtempSync(join(root, 'case-'));
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(path, name)), { recursive: true });
      writeFileSync(join(path, name), content);
    }
    return path;
  };
  const file = (content: string | Uint8Array, name = 'input') =>
    join(folder({ [name]: content }), name);
  return { folder, file };
}

/** The warnings that are logged during the current test. */
export function captureWarnings(): string[] {
  const warnings: string[] = [];
  const spy = vi.spyOn(log, 'warn').mockImplementation((message) => void warnings.push(message));
  onTestFinished(() => spy.mockRestore());
  return warnings;
}

/** A copy of `bytes` with one of them changed. */
export function flipped(bytes: Buffer, index: number): Buffer {
  const copy = Buffer.from(bytes);
  copy[index]! ^= 0x10;
  return copy;
}

/** A repeatable source of whole numbers below a bound. */
export function seeded(seed: number): (bound: number) => number {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}
