import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { DatabaseSync, type DatabaseSyncInstance } from '@photostructure/sqlite';
import { explainDiskError } from '../local-file.ts';
import type { Change } from './chain.ts';
import { PAST_KEY, WITHIN_KEY } from './keys.ts';

export type Stored = [key: string, expires: number | null, value: Uint8Array];

const PAGE_ROWS = 2048;

/** Another attempt at the same task may have the table. */
const BUSY_MS = 600_000;
const SQLITE_FULL = 13;

/** The checkpoint is what lasts, so nothing here waits for the disk. The journal undoes a killed task. */
const SETUP = `
  PRAGMA synchronous = OFF;
  PRAGMA journal_mode = TRUNCATE;
  PRAGMA cache_size = -16384;
  BEGIN IMMEDIATE;
  CREATE TABLE IF NOT EXISTS state (key TEXT PRIMARY KEY, expires REAL, value BLOB) WITHOUT ROWID;
  CREATE INDEX IF NOT EXISTS due ON state (expires) WHERE expires IS NOT NULL;
  CREATE TABLE IF NOT EXISTS version (file TEXT);`;

const STATEMENTS = {
  get: 'SELECT * FROM state WHERE key = ?',
  put: 'INSERT INTO state VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET expires = excluded.expires, value = excluded.value',
  remove: 'DELETE FROM state WHERE key = ?',
  within: 'SELECT * FROM state WHERE key > ? AND key < ?',
  first: `SELECT * FROM state ORDER BY key LIMIT ${PAGE_ROWS}`,
  after: `SELECT * FROM state WHERE key > ? ORDER BY key LIMIT ${PAGE_ROWS}`,
  due: `SELECT * FROM state WHERE expires <= ? ORDER BY expires LIMIT ${PAGE_ROWS}`,
  nextExpiry: 'SELECT min(expires) FROM state WHERE expires IS NOT NULL',
  bytes:
    'SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size',
  version: 'SELECT file FROM version',
  setVersion: 'INSERT OR REPLACE INTO version (rowid, file) VALUES (1, ?)',
};

type Statement = ReturnType<DatabaseSyncInstance['prepare']>;

/**
 * An executor's copy of one partition of state, in SQLite, which any of its slots can open. So
 * state may be far larger than memory, and a batch touches only its own keys. From opening to
 * `commit` is one transaction.
 */
export class StateTable {
  readonly #path: string;
  readonly #database: DatabaseSyncInstance;
  readonly #statements: Partial<Record<keyof typeof STATEMENTS, Statement>> = {};

  constructor(path: string) {
    mkdirSync(dirname(path), { recursive: true });
    this.#path = path;
    this.#database = new DatabaseSync(path, { timeout: BUSY_MS, returnArrays: true });
    this.#database.exec(SETUP);
  }

  /** The file of the checkpoint that it equals. */
  get version(): string | null {
    return this.#value<string>('version');
  }

  get nextExpiry(): number | null {
    return this.#value<number>('nextExpiry');
  }

  get bytes(): number {
    return this.#value<number>('bytes')!;
  }

  get(key: string): Stored | undefined {
    return this.#statement('get').get(key) as Stored | undefined;
  }

  /** The entries whose keys are `key`, `WITHIN_KEY` and something more. */
  within(key: string): Stored[] {
    return this.#statement('within').all(key + WITHIN_KEY, key + PAST_KEY) as Stored[];
  }

  /** Some of the entries that expire at `time` or before. */
  due(time: number): Stored[] {
    return this.#statement('due').all(time) as Stored[];
  }

  *pages(): Generator<Stored[]> {
    let page = this.#statement('first').all() as Stored[];
    while (page.length > 0) {
      yield page;
      page = this.#statement('after').all(page.at(-1)![0]) as Stored[];
    }
  }

  apply([key, expires, value]: Change): void {
    if (value === null) this.#statement('remove').run(key);
    else this.#statement('put').run(key, expires, value);
  }

  clear(): void {
    this.#database.exec('DELETE FROM state');
  }

  commit(version: string | null): void {
    this.#statement('setVersion').run(version);
    this.#database.exec('COMMIT');
  }

  /** Undoes what has not been committed. */
  close(): void {
    if (!this.#database.isOpen) return;
    // Its statements keep the connection, and so its lock, until they are collected.
    if (this.#database.isTransaction) this.#database.exec('ROLLBACK');
    this.#database.close();
  }

  explain(error: unknown): unknown {
    const isFull = (error as { errcode?: number } | null)?.errcode === SQLITE_FULL;
    return isFull
      ? explainDiskError(Object.assign(error as Error, { code: 'ENOSPC' }), this.#path)
      : error;
  }

  #value<T>(name: keyof typeof STATEMENTS): T | null {
    return (this.#statement(name).get() as [T] | undefined)?.[0] ?? null;
  }

  #statement(name: keyof typeof STATEMENTS): Statement {
    return (this.#statements[name] ??= this.#database.prepare(STATEMENTS[name]));
  }
}
