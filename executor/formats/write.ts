import type { OutputTarget, PendingFile } from '../../common/files.ts';
import type { Batches } from '../../common/records/batches.ts';
import type { ClassTable } from '../../common/records/classes.ts';
import type { Storage } from '../../common/storage/storage.ts';

export async function writePartition(
  storage: Storage,
  target: OutputTarget,
  partition: number,
  attemptId: number,
  batches: Batches,
  _classes: ClassTable,
): Promise<PendingFile> {
  const { output } = await storage.fileSystem(target.url);
  const file = await output.create(target, `part-${String(partition).padStart(5, '0')}`, attemptId);
  try {
    for await (const batch of batches) {
      const lines = batch.map(
        (record) => `${typeof record === 'object' ? JSON.stringify(record) : String(record)}\n`,
      );
      await file.write(Buffer.from(lines.join('')));
    }
    return await file.finish();
  } catch (error) {
    await file.abandon();
    throw error;
  }
}
