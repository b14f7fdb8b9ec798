import { join } from 'node:path';
import duckdb, { type Connection, type Database as Handle } from '@duckdb/node-bindings';
import { MB, sqlMemory } from '../../common/executor-memory.ts';
import type { SlotConfig } from '../../common/protocol/messages.ts';
import { ScalarFunctions } from './scalar-functions.ts';

/** Far above what people write, and below what overflows a thread's stack. */
const MAX_EXPRESSION_DEPTH = 4000;

/** Functions and the footers of files that are long gone stay until the database closes. */
const LIFETIME = { functions: 2000, leases: 2000 };

/** What a fragment's statements run with. */
export interface Resources {
  cores: number;
  threads: number;
  /** DuckDB checks a kept Parquet footer against the time of its file's last change. */
  keepsFooters: boolean;
}

let current: Database | undefined;
let opened = 0;

/** A slot's DuckDB instance, which holds no data between tasks. */
export class Database {
  readonly functions = new ScalarFunctions();
  /** After an internal error, DuckDB may refuse every statement. */
  isSuspect = false;
  readonly spillFolder: string;
  readonly #handle: Handle;
  readonly #coreBytes: number;
  readonly #idle: Connection[] = [];
  readonly #settings = new Map<string, string>();
  #leases = 0;
  #inUse = 0;

  private constructor(handle: Handle, config: SlotConfig, spillFolder: string) {
    this.spillFolder = spillFolder;
    this.#handle = handle;
    this.#coreBytes = sqlMemory(config.heapBytes);
  }

  static async ofSlot(config: SlotConfig): Promise<Database> {
    if (current && current.#isSpent()) {
      current.#close();
      current = undefined;
    }
    if (current) return current;
    const spillFolder = join(config.scratch, `spill-${opened++}`);
    return (current = new Database(await open(spillFolder), config, spillFolder));
  }

  /** A fragment that reads another's rows has a connection of its own. */
  async lease(): Promise<Connection> {
    const connection = this.#idle.pop() ?? (await this.#connect());
    this.#leases++;
    this.#inUse++;
    return connection;
  }

  giveBack(connection: Connection): void {
    this.#inUse--;
    this.#idle.push(connection);
  }

  /** Costs nothing unless they differ from the last fragment's. */
  async provide(connection: Connection, resources: Resources): Promise<void> {
    const wanted = {
      threads: String(resources.threads),
      memory_limit: `'${Math.floor((this.#coreBytes * resources.cores) / MB)}MiB'`,
      parquet_metadata_cache: String(resources.keepsFooters),
    };
    for (const [name, value] of Object.entries(wanted)) {
      if (this.#settings.get(name) === value) continue;
      await duckdb.query(connection, `SET GLOBAL ${name} = ${value}`);
      this.#settings.set(name, value);
    }
  }

  async #connect(): Promise<Connection> {
    const connection = await duckdb.connect(this.#handle);
    await duckdb.query(
      connection,
      `SET TimeZone = 'UTC'; SET Calendar = 'gregorian'; SET max_expression_depth = ${MAX_EXPRESSION_DEPTH}`,
    );
    return connection;
  }

  #isSpent(): boolean {
    const isOld = this.functions.count > LIFETIME.functions || this.#leases > LIFETIME.leases;
    return this.#inUse === 0 && (isOld || this.isSuspect);
  }

  #close(): void {
    for (const connection of this.#idle) duckdb.disconnect_sync(connection);
    duckdb.close_sync(this.#handle);
  }
}

function open(spillFolder: string): Promise<Handle> {
  const options = {
    autoinstall_known_extensions: 'false',
    autoload_known_extensions: 'false',
    // The system's page cache holds local files already, outside the memory limit.
    enable_external_file_cache: 'false',
    preserve_insertion_order: 'true',
    temp_directory: spillFolder,
    threads: '1',
  };
  const config = duckdb.create_config();
  for (const [name, value] of Object.entries(options)) duckdb.set_config(config, name, value);
  return duckdb.open(':memory:', config);
}
