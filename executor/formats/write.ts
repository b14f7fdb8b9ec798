import type { OutputTarget, PendingFile } from '../../common/files.ts';
import type { Batches } from '../../common/records/batches.ts';
import type { ClassTable } from '../../common/records/classes.ts';
import { CODEC_EXTENSIONS } from '../../common/storage/codecs.ts';
import { PART_PREFIX } from '../../common/storage/file-system.ts';
import type { Storage } from '../../common/storage/storage.ts';
import { compressed } from './compress.ts';
import { ObjectFileWriter } from './object-file.ts';
import { textWriter } from './text/write.ts';
import type { RecordWriter } from './writing.ts';

/** Each write to a file or to zlib is a trip through the thread pool, so make it worth one. */
const WRITE_BYTES = 256 * 1024;

/** Writes one attempt's `part-00000` file, which stays unseen until the driver commits it. */
export async function writePartition(
  storage: Storage,
  target: OutputTarget,
  partition: number,
  attemptId: number,
  batches: Batches,
  classes: ClassTable,
): Promise<PendingFile> {
  const records = await recordWriter(target, classes);
  // A SequenceFile compresses its blocks itself, and its name does not show it.
  const compression = target.format === 'text' ? target.compression : 'none';
  const name = PART_PREFIX + String(partition).padStart(5, '0') + CODEC_EXTENSIONS[compression];
  const { output } = await storage.fileSystem(target.url);
  const file = await output.create(target, name, attemptId);
  try {
    const chunks = compressed(chunksOf(batches, records), compression);
    for await (const chunk of chunks) await file.write(chunk);
    const pending = await file.finish();
    return records.recordType ? { ...pending, recordType: records.recordType } : pending;
  } catch (error) {
    await file.abandon();
    throw error;
  }
}

async function recordWriter(target: OutputTarget, classes: ClassTable): Promise<RecordWriter> {
  switch (target.format) {
    case 'text':
      return textWriter;
    case 'object':
      return new ObjectFileWriter(classes);
    case 'sequence': {
      const { SequenceFileWriter } = await import('./sequence/write.ts');
      return new SequenceFileWriter(target.compression);
    }
  }
}

async function* chunksOf(batches: Batches, records: RecordWriter): AsyncGenerator<Buffer> {
  let held: Buffer[] = [];
  let size = 0;
  for await (const batch of batches) {
    for (const bytes of records.write(batch)) {
      held.push(bytes);
      size += bytes.length;
      if (size < WRITE_BYTES) continue;
      yield Buffer.concat(held);
      [held, size] = [[], 0];
    }
  }
  yield Buffer.concat([...held, ...records.end()]);
}
