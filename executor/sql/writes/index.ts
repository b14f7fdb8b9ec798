import { unsupported } from '../../../common/sql/errors.ts';
import type { SqlType } from '../../../common/sql/types.ts';
import type { WriteTask } from '../../../common/sql/writes.ts';
import type { Kernel } from '../kernel.ts';

export async function writeRows(
  _kernel: Kernel,
  _sql: string,
  _types: SqlType[],
  write: WriteTask,
): Promise<unknown[]> {
  throw unsupported(`Writing ${write.format}`);
}
