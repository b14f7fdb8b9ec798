import type { JdbcInspection, JdbcScan } from '../../../common/sql/jdbc/tasks.ts';
import type { SqlType } from '../../../common/sql/types.ts';
import type { Kernel } from '../kernel.ts';
import { withConnection } from './connect.ts';
import { publishStage } from './write.ts';

/** The connection is closed, and its locks are gone, before the query that reads the rows starts. */
export function scanDatabase(kernel: Kernel, scan: JdbcScan, types: SqlType[]): Promise<string> {
  return withConnection(scan.database, 'read', kernel.env, (connection) =>
    kernel.load(types, connection.read(scan)),
  );
}

export function inspectDatabase({ env }: Kernel, inspection: JdbcInspection): Promise<unknown> {
  const access = inspection.step === 'describe' ? 'read' : 'write';
  return withConnection(inspection.database, access, env, async (connection) => {
    switch (inspection.step) {
      case 'describe':
        return connection.describe(inspection.request);
      case 'findTable':
        return connection.findTable(inspection.table);
      case 'createStage':
        return connection.tryToCreate(inspection.statement);
      case 'publishStage':
        await publishStage(connection, inspection.write, inspection.publication, inspection.tasks);
        return null;
      case 'dropStage':
        await connection.run(`DROP TABLE IF EXISTS ${inspection.stage}`);
        return null;
    }
  });
}
