/** The failures that a cluster cannot be made to have on cue: a task that dies just after its commit. */
import { environmentOf } from '../../../common/sql/environment.ts';
import type { JdbcWrite } from '../../../common/sql/jdbc/tasks.ts';
import { Options } from '../../../common/sql/sources/options.ts';
import { INT } from '../../../common/sql/types.ts';
import { databaseOf } from '../../../driver/sql/jdbc/url.ts';
import { writeDatabase } from '../../../executor/sql/jdbc/write.ts';
import type { Kernel } from '../../../executor/sql/kernel.ts';
import type { TestDatabase } from './database.ts';

export const env = environmentOf({});

export function writeOfIds({ url, login }: TestDatabase, into: JdbcWrite['into']): JdbcWrite {
  const database = databaseOf(new Options({ url, ...login }));
  const columns = [{ name: 'id', type: INT, stored: 'integer' }];
  return { kind: 'jdbc', database, columns, batchRows: 2, isolation: 'READ COMMITTED', into };
}

/** Runs one attempt of a task whose query gives these ids, and perhaps then fails. */
export function attemptWrite(write: JdbcWrite, attemptId: number, ids: number[], failure?: Error) {
  async function* batches() {
    yield ids.map((id) => [id]);
    if (failure) throw failure;
  }
  return writeDatabase({ env, attemptId, batches } as unknown as Kernel, () => '', [INT], write);
}
