/** What differs between databases. */
import type {
  Column,
  DescribeRequest,
  Description,
  ExistingTable,
  JdbcScan,
} from '../../../common/sql/jdbc/tasks.ts';
import type { ValueRow } from '../../../common/sql/values.ts';

export type Access = 'read' | 'write';

export type Inserter = (rows: ValueRow[]) => Promise<void>;

export interface Connection {
  describe(request: DescribeRequest): Promise<Description>;
  read(scan: JdbcScan): AsyncIterable<ValueRow[]>;
  findTable(table: string): Promise<ExistingTable | null>;
  /** Runs one statement. */
  run(sql: string): Promise<void>;
  /** Like `run`, but gives false if the user may not create tables. */
  tryToCreate(sql: string): Promise<boolean>;
  /** Runs a query of one count. */
  count(sql: string): Promise<number>;
  /** Starts a transaction. No other writes to the table `locked` until it ends. */
  begin(isolation: string, locked?: string): Promise<void>;
  inserter(table: string, columns: Column[]): Inserter;
  /** Rolls back what was not committed. */
  close(): Promise<void>;
}
