import { check } from '../../../common/arguments.ts';
import { KindlingError } from '../../../common/errors.ts';
import type { Compression, FileSplit, OutputFormat, PendingFile } from '../../../common/files.ts';
import { StorageLevel } from '../../../common/shared/storage-level.ts';
import { OutputJob } from '../../files/output.ts';
import type { Engine } from '../../jobs/engine.ts';
import { type Call, describeCall } from '../lineage/call.ts';
import { COUNT, Job, runAction } from '../lineage/job.ts';
import type { Checkpoint, Definition, Lineage } from '../lineage/lineage.ts';
import { Once, type Preparation } from '../lineage/plan.ts';
import { cacheCodeOf } from '../lineage/stage-code.ts';

export function persist(lineage: Lineage, level: StorageLevel): void {
  check(level instanceof StorageLevel, 'The storage level', level, 'a StorageLevel');
  if (lineage.checkpoint?.kind === 'local') return setLevel(lineage, withDisk(level));
  if (lineage.isPersisted && !lineage.level.equals(level)) {
    throw new KindlingError(
      `This RDD's storage level is "${lineage.level}" already, so it cannot become "${level}". Call unpersist() first.`,
    );
  }
  setLevel(lineage, level);
}

function setLevel(lineage: Lineage, level: StorageLevel): void {
  const { engine, id, isPersisted } = lineage;
  lineage.level = level;
  if (isPersisted || !lineage.isPersisted) return;
  lineage.cacheCode = cacheCodeOf(lineage);
  engine.blocks.track(id);
  engine.cleaner.watch(lineage, { kind: 'rdd', id });
}

export function unpersist(lineage: Lineage): void {
  lineage.level = StorageLevel.NONE;
  lineage.cacheCode = undefined;
  lineage.engine.release({ kind: 'rdd', id: lineage.id });
}

function withDisk({
  useMemory,
  useOffHeap,
  deserialized,
  replication,
}: StorageLevel): StorageLevel {
  return new StorageLevel(true, useMemory, useOffHeap, deserialized, replication);
}

export interface Destination {
  path: string;
  format: OutputFormat;
  compression: Compression;
}

export async function save(lineage: Lineage, call: Call, destination: Destination): Promise<void> {
  const { path } = destination;
  check(typeof path === 'string' && path !== '', `The path of ${call.method}()`, path, 'a path');
  await runAction(lineage, call, { kind: 'save' }, (job: Job<PendingFile>, signal) =>
    write(lineage.engine, job, destination, signal),
  );
}

async function write(
  { storage }: Engine,
  job: Job<PendingFile>,
  { path, format, compression }: Destination,
  signal: AbortSignal,
): Promise<FileSplit[]> {
  const output = await OutputJob.begin(storage, path, format, compression);
  try {
    return await job.save(signal, output.target, async (files) => {
      await output.commit(files);
      return files.map((file) => output.splitOf(file));
    });
  } catch (error) {
    await output.abort();
    throw error;
  }
}

/** A checkpoint is written before the job that first needs it, so the RDD is computed only once. */
function mark(
  lineage: Lineage,
  kind: Checkpoint['kind'],
  url: string | undefined,
  plan: () => Preparation,
): void {
  const once = new Once();
  lineage.checkpoint = { kind, url, once, plan: () => once.plan(plan) };
}

export function checkpoint(lineage: Lineage, call: Call, folder: string): void {
  if (lineage.checkpoint) return;
  const path = `${folder}/rdd-${lineage.id}`;
  mark(lineage, 'reliable', path, () => {
    const job = new Job<PendingFile>(lineage, call, { kind: 'save' });
    return async (signal) => {
      const files = await write(
        lineage.engine,
        job,
        { path, format: 'object', compression: 'none' },
        signal,
      );
      lineage.cut(job.code.classes, fromFiles(files));
    };
  });
}

export function localCheckpoint(lineage: Lineage, call: Call): void {
  if (lineage.checkpoint?.once.isDone) return;
  setLevel(lineage, lineage.isPersisted ? withDisk(lineage.level) : StorageLevel.MEMORY_AND_DISK);
  mark(lineage, 'local', undefined, () => {
    const job = new Job(lineage, call, COUNT);
    return async (signal) => {
      await job.run(signal);
      lineage.cut(job.code.classes, fromCacheAlone(describeCall(call)));
    };
  });
}

// These two stand apart, so that their closures hold nothing of the lineage that was cut.

function fromFiles(files: FileSplit[]): Definition['recipe'] {
  return (partition) => ({
    source: { kind: 'files', format: 'object', splits: [files[partition]!] },
  });
}

function fromCacheAlone(origin: string): Definition['recipe'] {
  return (partition) => {
    const message = `Partition ${partition} of the ${origin} is gone: its executor was lost, or the RDD was unpersisted. Use checkpoint(), which survives both.`;
    return { source: { kind: 'lost', message } };
  };
}
