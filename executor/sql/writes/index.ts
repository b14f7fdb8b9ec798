import type { SqlType } from '../../../common/sql/types.ts';
import type { WriteTask } from '../../../common/sql/writes.ts';
import { writeDatabase } from '../jdbc/write.ts';
import type { TaskKernel } from '../task-kernel.ts';
import { writeFiles } from './files.ts';

/** Gives the records that the driver commits. Each call of `query` gives SQL to run once. */
export async function writeRows(
  kernel: TaskKernel,
  query: () => string,
  types: SqlType[],
  write: WriteTask,
): Promise<unknown[]> {
  switch (write.kind) {
    case 'files':
      return writeFiles(kernel, query, types, write);
    case 'jdbc': {
      const written = await writeDatabase(kernel, query, types, write);
      kernel.workspace.rowsOut = written.reduce((sum, { rows }) => sum + rows, 0);
      return written;
    }
    case 'kafka': {
      const { writeRecords } = await import('../../kafka/write.ts');
      kernel.workspace.rowsOut = await writeRecords(kernel.batches(query(), types), write);
      return [kernel.workspace.rowsOut];
    }
  }
}
