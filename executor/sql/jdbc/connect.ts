import type { Environment } from '../../../common/sql/environment.ts';
import type { Database } from '../../../common/sql/jdbc/tasks.ts';
import type { Access, Connection } from './connection.ts';

/** Each database's client is loaded on first use. */
async function connect(database: Database, access: Access, env: Environment): Promise<Connection> {
  if (database.dialect === 'sqlite') {
    const { SqliteConnection } = await import('./sqlite/connection.ts');
    return new SqliteConnection(database, access, env);
  }
  const { PostgresConnection } = await import('./postgres/connection.ts');
  return PostgresConnection.open(database, env);
}

export async function withConnection<R>(
  database: Database,
  access: Access,
  env: Environment,
  use: (connection: Connection) => Promise<R>,
): Promise<R> {
  const connection = await connect(database, access, env);
  try {
    return await use(connection);
  } finally {
    await connection.close();
  }
}
