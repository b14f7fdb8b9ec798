import { check } from '../../../common/arguments.ts';
import type { RawSettings } from '../../../common/settings/setting.ts';
import type { UserAggregate, UserScalar } from '../../../common/sql/fragment.ts';
import type { Engine } from '../../jobs/engine.ts';
import { insertRelation } from '../catalog/insert.ts';
import { DEFAULT_DATABASE } from '../catalog/names.ts';
import { saveAsTable, type TableSave } from '../catalog/save-as-table.ts';
import { Warehouse } from '../catalog/warehouse.ts';
import { QueryCache } from '../execution/cache.ts';
import type { QuerySession } from '../execution/session.ts';
import { type Parameters, parseName, parseStatement } from '../parser/index.ts';
import type { Statement } from '../parser/statement.ts';
import type { Relation } from '../plan/relation.ts';
import { CommandQueue } from './command-queue.ts';
import { commandFor } from './commands.ts';
import { NO_RESULT } from './results.ts';
import { RuntimeConfig } from './runtime-conf.ts';
import { Scope } from './scope.ts';
import { TempViews, type ViewTable } from './temp-views.ts';

/** What the sessions of one context have in common. */
interface Shared {
  cache: QueryCache;
  warehouse: Warehouse;
  globalViews: ViewTable;
  queues: Set<CommandQueue>;
}

function sharedFor(engine: Engine): Shared {
  const cache = new QueryCache();
  const warehouse = new Warehouse(engine, cache);
  return { cache, warehouse, globalViews: new Map(), queues: new Set() };
}

/** Everything that a `SparkSession` remembers between queries. */
export class SessionState implements QuerySession {
  readonly engine: Engine;
  readonly cache: QueryCache;
  readonly conf: RuntimeConfig;
  readonly views: TempViews;
  database = DEFAULT_DATABASE;
  readonly #shared: Shared;
  readonly #functions = new Map<string, UserScalar | UserAggregate>();
  readonly #commands = new CommandQueue();

  /** Of its parent's, a session has only the cache, the catalog and the global views. */
  constructor(engine: Engine, parent?: SessionState) {
    this.engine = engine;
    this.#shared = parent ? parent.#shared : sharedFor(engine);
    this.cache = this.#shared.cache;
    this.conf = new RuntimeConfig(engine.settings);
    this.views = new TempViews(this.cache, this.#shared.globalViews);
  }

  settings(): RawSettings {
    return this.conf.getAll();
  }

  ready(): Promise<void> {
    return this.#commands.ready();
  }

  readySoFar(): () => Promise<void> {
    return this.#commands.readySoFar();
  }

  /** Whether any session of the context has ever been given a command. */
  get hasCommands(): boolean {
    return this.#shared.queues.size > 0;
  }

  /** As `ready`, for every session of the context. */
  async allReady(): Promise<void> {
    const outcomes = await Promise.allSettled([...this.#shared.queues].map((q) => q.ready()));
    const errors = outcomes.flatMap((each) => (each.status === 'rejected' ? [each.reason] : []));
    if (errors.length > 1) throw new AggregateError(errors, 'Commands failed in several sessions.');
    if (errors.length === 1) throw errors[0];
  }

  /** The session as it is now. A query that is run for another query, or for a command, uses one. */
  snapshot(): Scope {
    const { engine, cache, database } = this;
    return new Scope({
      engine,
      cache,
      database,
      warehouse: this.#shared.warehouse,
      settings: this.settings(),
      views: this.views.snapshot(),
      functions: new Map(this.#functions),
    });
  }

  lookUpTable(name: string[]): Promise<Relation | undefined> {
    return this.snapshot().lookUpTable(name);
  }

  lookUpFunction(lowerCaseName: string): UserScalar | UserAggregate | undefined {
    return this.#functions.get(lowerCaseName);
  }

  registerFunction(udf: UserScalar | UserAggregate): void {
    this.#functions.set(udf.name.toLowerCase(), udf);
  }

  /** A command starts at once, and its relation stands for the rows that it will give. */
  sql(text: string, parameters?: Parameters): Relation {
    check(typeof text === 'string', 'The SQL text', text, 'a string');
    return this.relationOf(parseStatement(text, parameters));
  }

  relationOf(statement: Statement): Relation {
    if (statement.kind === 'query') return this.views.bind(statement.query, this.database);
    return { kind: 'deferred', make: this.start(statement) };
  }

  table(text: string): Relation {
    const name = parseName(text);
    return this.views.bind(
      { relation: { kind: 'named', name }, tables: [{ name }] },
      this.database,
    );
  }

  /** Gives what waits for the command's rows. */
  start(statement: Statement): () => Promise<Relation> {
    this.#shared.queues.add(this.#commands);
    const result = this.#commands.add(commandFor(statement, this));
    return async () => (await result()) ?? NO_RESULT;
  }

  /** Runs work in turn with the commands. */
  inTurn<Result>(name: string, work: (scope: Scope) => Promise<Result>): Promise<Result> {
    const scope = this.snapshot();
    this.#shared.queues.add(this.#commands);
    return this.#commands.add({ name, run: () => work(scope) })();
  }

  async saveAsTable(relation: Relation, table: string, spec: TableSave): Promise<void> {
    const name = parseName(table);
    await this.inTurn('saveAsTable', (scope) => saveAsTable(scope, relation, name, spec));
  }

  async insertInto(
    relation: Relation,
    table: string,
    overwrite: boolean,
    options: Record<string, string> = {},
  ): Promise<void> {
    const insertion = { name: parseName(table), overwrite, options };
    await this.inTurn('insertInto', (scope) => insertRelation(scope, relation, insertion));
  }
}
