import { statSync } from 'node:fs';
import type { DatabaseSyncInstance, StatementSyncInstance } from '@photostructure/sqlite';
import { messageOf } from '../../../../common/errors.ts';
import type { Environment } from '../../../../common/sql/environment.ts';
import { selectFrom, sqlNames } from '../../../../common/sql/jdbc/quoting.ts';
import type {
  Column,
  DescribeRequest,
  Description,
  ExistingTable,
  JdbcScan,
} from '../../../../common/sql/jdbc/tasks.ts';
import type { ValueRow } from '../../../../common/sql/values.ts';
import type { Access, Connection, Inserter } from '../connection.ts';
import { BAD_QUERY, BAD_SOURCE } from '../failures.ts';
import type { Cell, Conventions } from './decode.ts';
import { cellEncoder, placeholderOf } from './encode.ts';
import { explained, openFile, type Sqlite } from './file.ts';
import { readRows } from './rows.ts';
import { declaredColumn } from './types.ts';

/** Of one `INSERT`. More would save nothing. */
const MOST_PARAMETERS = 2000;

/** The calls block, which in a slot delays nothing but its own task. */
export class SqliteConnection implements Connection {
  readonly #database: Sqlite;
  readonly #file: DatabaseSyncInstance;
  readonly #conventions: Conventions;

  constructor(database: Sqlite, access: Access, env: Environment) {
    this.#database = database;
    this.#file = openFile(database, access);
    try {
      if (database.sessionInit) this.#file.exec(database.sessionInit);
      const [encoding] = this.#firstRow('PRAGMA encoding');
      this.#conventions = { env, dates: database.dates, encoding: encoding as string };
    } catch (error) {
      this.#file.close();
      throw explained(error, database);
    }
  }

  async describe(request: DescribeRequest): Promise<Description> {
    const preferences = {
      prefersNtz: request.prefersNtz,
      isUtf8: this.#conventions.encoding === 'UTF-8',
    };
    return this.#explaining(() => {
      const results = this.#file.prepare(selectFrom(request, '*')).columns();
      const declared = results.map(({ name, type }) => declaredColumn(name, type, preferences));
      const surveys = declared.map(({ survey }, i) =>
        request.typed.includes(results[i]!.name.toLowerCase()) ? undefined : survey,
      );
      const list = surveys.map((survey) => survey ?? '0').join(', ');
      const found = surveys.some(Boolean) ? this.#firstRow(selectFrom(request, list)) : [];
      const columns = declared.map((column, i) => column.settle(Number(found[i] ?? 0)));
      return { columns, bytes: statSync(this.#database.path).size };
    }, BAD_SOURCE);
  }

  async *read(scan: JdbcScan): AsyncGenerator<ValueRow[]> {
    try {
      yield* readRows(this.#file, scan, this.#conventions);
    } catch (error) {
      throw explained(error, this.#database, BAD_QUERY);
    }
  }

  async findTable(table: string): Promise<ExistingTable | null> {
    try {
      const results = this.#file.prepare(`SELECT * FROM ${table}`).columns();
      const columns = results.map(({ name, type }) => ({
        name,
        stored: type?.toLowerCase() ?? '',
      }));
      return { columns, isPartitioned: false };
    } catch (error) {
      if (messageOf(error).includes('no such table')) return null;
      throw explained(error, this.#database);
    }
  }

  async run(sql: string): Promise<void> {
    this.#explaining(() => this.#file.prepare(sql).run());
  }

  async tryToCreate(sql: string): Promise<boolean> {
    await this.run(sql);
    return true;
  }

  async count(sql: string): Promise<number> {
    return this.#explaining(() => Number(this.#firstRow(sql)[0]));
  }

  /** A file has one writer at a time, so every transaction is serializable. */
  begin(): Promise<void> {
    return this.run('BEGIN IMMEDIATE');
  }

  inserter(table: string, columns: Column[]): Inserter {
    const encoders = columns.map((column) => cellEncoder(column, this.#conventions));
    const tuple = `(${columns.map(placeholderOf).join(', ')})`;
    const statements = new Map<number, StatementSyncInstance>();
    const statementFor = (count: number) => {
      if (!statements.has(count)) {
        const tuples = Array.from({ length: count }, () => tuple).join(', ');
        statements.set(
          count,
          this.#file.prepare(`INSERT INTO ${table} (${sqlNames(columns)}) VALUES ${tuples}`),
        );
      }
      return statements.get(count)!;
    };
    const mostRows = Math.ceil(MOST_PARAMETERS / columns.length);
    return async (rows) => {
      for (let start = 0; start < rows.length; start += mostRows) {
        const some = rows.slice(start, start + mostRows);
        const cells: Cell[] = [];
        for (const row of some) {
          for (let i = 0; i < encoders.length; i++)
            cells.push(row[i] === null ? null : encoders[i]!(row[i]!));
        }
        this.#explaining(() => statementFor(some.length).run(...cells));
      }
    };
  }

  /** Statements that are not yet collected may keep the file open, so its lock is let go first. */
  async close(): Promise<void> {
    if (this.#file.isTransaction) this.#file.exec('ROLLBACK');
    this.#file.close();
  }

  #firstRow(sql: string): Cell[] {
    const statement = this.#file.prepare(sql);
    statement.setReturnArrays(true);
    return statement.all()[0] as Cell[];
  }

  #explaining<R>(step: () => R, badSqlClass?: string): R {
    try {
      return step();
    } catch (error) {
      throw explained(error, this.#database, badSqlClass);
    }
  }
}
