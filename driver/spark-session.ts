import { check, checkPartitionCount, checkString } from '../common/arguments.ts';
import { type Interception, WHEN_CAPTURED } from '../common/closure/contract.ts';
import { KindlingError } from '../common/errors.ts';
import { SPARK_VERSION } from '../common/installation.ts';
import { log } from '../common/log.ts';
import { isStructLike } from '../common/sql/external/inference.ts';
import { provideSessions } from './rdd/data-frames.ts';
import { call } from './rdd/lineage/call.ts';
import { step } from './rdd/operations/narrow.ts';
import { RDD } from './rdd/rdd.ts';
import type { Rec } from './rdd/types.ts';
import { type SettingValue, SparkConf } from './spark-conf.ts';
import { SparkContext } from './spark-context.ts';
import { type ColumnOrValue, valueTerm } from './sql/api/column.ts';
import { type DataFrame, Dataset } from './sql/api/dataset/dataset.ts';
import { Frame } from './sql/api/frame.ts';
import { DataFrameReader } from './sql/api/reader.ts';
import { declared, localFrame, recordsFrame, type SchemaLike } from './sql/api/typed/encoding.ts';
import type { DataTypeLike } from './sql/api/types/data-types.ts';
import { UDFRegistration } from './sql/api/udf-registration.ts';
import { Catalog } from './sql/catalog/catalog.ts';
import type { Parameters } from './sql/parser/index.ts';
import type { Relation } from './sql/plan/relation.ts';
import type { RuntimeConfig } from './sql/session/runtime-conf.ts';
import { SessionState } from './sql/session/session-state.ts';
import { StreamingQueryManager } from './streaming/api/manager.ts';
import { DataStreamReader } from './streaming/api/reader.ts';

type Integer = number | bigint;

/** The values of `:name` markers, or of `?` markers in order. */
export type SqlParameters = Readonly<Record<string, ColumnOrValue>> | readonly ColumnOrValue[];

const firstSessions = new WeakMap<SparkContext, SparkSession>();

function firstSessionOf(context: SparkContext): SparkSession {
  if (!firstSessions.has(context)) firstSessions.set(context, new SparkSession(context));
  return firstSessions.get(context)!;
}

provideSessions(firstSessionOf);

/**
 * The entry point of an application.
 *
 * @example
 * const spark = SparkSession.builder().appName('demo').getOrCreate();
 * await spark.read.json('people.json').groupBy('age').count().show();
 * await spark.stop();
 */
export class SparkSession {
  readonly sparkContext: SparkContext;
  /** Its streaming queries, and their listeners. */
  readonly streams: StreamingQueryManager;
  readonly #state: SessionState;

  /** @internal */
  constructor(sparkContext: SparkContext, parent?: SessionState) {
    this.sparkContext = sparkContext;
    this.streams = new StreamingQueryManager(sparkContext.engine.actions);
    this.#state = new SessionState(sparkContext.engine, parent);
  }

  static builder(): SparkSessionBuilder {
    return new SparkSessionBuilder();
  }

  /** The session that `getOrCreate` would give, if one is running. */
  static getActiveSession(): SparkSession | undefined {
    const context = SparkContext.active();
    return context && firstSessionOf(context);
  }

  /** Like `getActiveSession`, but it fails if there is none. */
  static active(): SparkSession {
    const session = SparkSession.getActiveSession();
    if (session) return session;
    throw new KindlingError('No session is running. Call SparkSession.builder().getOrCreate().');
  }

  /** @internal */
  get state(): SessionState {
    return this.#state;
  }

  /** The release of Spark whose behaviour Kindling follows. */
  get version(): string {
    return SPARK_VERSION;
  }

  /** The settings that can change while it runs. */
  get conf(): RuntimeConfig {
    return this.#state.conf;
  }

  /** Databases, tables, views and functions. */
  get catalog(): Catalog {
    return new Catalog(this.#state, (name) => this.table(name));
  }

  /** Registers JavaScript functions for SQL. */
  get udf(): UDFRegistration {
    return new UDFRegistration(this.#state);
  }

  /** A new reader of files, tables and databases. */
  get read(): DataFrameReader {
    return new DataFrameReader(this);
  }

  /** A new reader of streams. */
  get readStream(): DataStreamReader {
    return new DataStreamReader(this);
  }

  /** No rows and no columns. */
  get emptyDataFrame(): DataFrame {
    return this.#dataset({ kind: 'local', fields: [], rows: [] });
  }

  /** A session with settings, temporary views and functions of its own. It shares all else. */
  newSession(): SparkSession {
    return new SparkSession(this.sparkContext, this.#state);
  }

  /**
   * A query sees the temporary views of this moment, and runs when an action asks. A command, such
   * as `INSERT`, starts at once: later actions and `stop` wait for it, and throw if it failed.
   *
   * @example
   * const late = spark.sql('SELECT * FROM flights WHERE delay > :minutes', { minutes: 15 });
   */
  sql(text: string, parameters?: SqlParameters): DataFrame {
    return this.#dataset(this.#state.sql(text, parameterTerms(parameters)));
  }

  /** A table or view, by a name such as `sales.orders`. */
  table(name: string): DataFrame {
    return this.#dataset(this.#state.table(checkString('The name of a table', name)));
  }

  /** The integers from `start` up to, but without, `end`, in the column `id`. With one argument, it is the end. */
  range(
    start: Integer,
    end?: Integer,
    step: Integer = 1,
    numPartitions?: number,
  ): Dataset<{ id: number }> {
    const [from, to] = end === undefined ? [0, start] : [start, end];
    check(step !== 0 && step !== 0n, 'The step of range()', step, 'positive or negative');
    return this.#dataset({
      kind: 'range',
      start: longOf('start', from),
      end: longOf('end', to),
      step: longOf('step', step),
      partitions:
        numPartitions === undefined
          ? undefined
          : checkPartitionCount('numPartitions', numPartitions),
    });
  }

  /**
   * A DataFrame of objects, tuples or single values. Without types, it infers them from all the
   * records, which for an RDD takes a job.
   *
   * @example
   * spark.createDataFrame([{ name: 'Ada', born: 1815 }]);
   * spark.createDataFrame([['Ada', 1815]], 'name string, born int');
   */
  createDataFrame(records: Iterable<unknown> | RDD<unknown>, schema?: SchemaLike): DataFrame {
    return this.#dataset(this.#frameOf('createDataFrame', records, schema).relation);
  }

  /** Like `createDataFrame`, but the records keep their type: numbers stay numbers, and instances keep their class. */
  createDataset<T extends Rec>(records: Iterable<T> | RDD<T>, schema?: DataTypeLike): Dataset<T> {
    return new Dataset(this, this.#frameOf('createDataset', records, schema));
  }

  /** Waits for the SQL commands of all sessions, and stops the context. It fails if one of them failed unnoticed. */
  async stop(): Promise<void> {
    try {
      if (this.#state.hasCommands) await this.#state.allReady();
    } finally {
      await this.sparkContext.stop();
    }
  }

  /** @internal */
  [WHEN_CAPTURED](): Interception {
    const fix = 'A task cannot use its context. Read what it needs into a variable first.';
    return { kind: 'refuse', what: 'the SparkSession', fix };
  }

  #dataset<T>(relation: Relation): Dataset<T> {
    return new Dataset(this, new Frame(this.#state, relation));
  }

  #frameOf(
    method: string,
    records: Iterable<unknown> | RDD<unknown>,
    schema: SchemaLike | undefined,
  ): Frame {
    const [subject, columns] = [`The argument of ${method}()`, declared(method, schema)];
    if (!(records instanceof RDD)) {
      const isIterable = records instanceof Object && Symbol.iterator in records;
      check(isIterable, subject, records, 'an array, another iterable or an RDD');
      return localFrame(this.#state, [...records], columns);
    }
    check(
      records.context === this.sparkContext,
      subject,
      records,
      "an RDD of this session's context",
    );
    const here = call(method);
    // A step of its own, so that caching the Dataset leaves the RDD as it is.
    const own = step(records.lineage, here, 'map', (record) => record);
    return recordsFrame(this.#state, own, here, columns);
  }
}

function parameterTerms(parameters: SqlParameters | undefined): Parameters | undefined {
  if (parameters === undefined) return undefined;
  if (Array.isArray(parameters)) return parameters.map(valueTerm);
  check(isStructLike(parameters), 'The parameters of sql()', parameters, 'an object or an array');
  return Object.fromEntries(Object.entries(parameters).map(([name, it]) => [name, valueTerm(it)]));
}

function longOf(name: string, value: Integer): bigint {
  const long = Number.isInteger(value) ? BigInt(value) : value;
  const isValid = typeof long === 'bigint' && BigInt.asIntN(64, long) === long;
  check(isValid, `The ${name} of range()`, value, 'an integer of at most 64 bits');
  return long as bigint;
}

export class SparkSessionBuilder {
  readonly #own = new SparkConf(false);

  appName(name: string): this {
    this.#own.setAppName(name);
    return this;
  }

  master(master: string): this {
    this.#own.setMaster(master);
    return this;
  }

  config(key: string, value: SettingValue): this;
  config(settings: SparkConf | Record<string, SettingValue>): this;
  config(first: string | SparkConf | Record<string, SettingValue>, value?: SettingValue): this {
    if (typeof first === 'string') this.#own.set(first, value!);
    else this.#own.setAll(first instanceof SparkConf ? first.getAll() : first);
    return this;
  }

  /** The running session, which takes the SQL settings among these, or else a new one with all of them. */
  getOrCreate(): SparkSession {
    const session = firstSessionOf(
      SparkContext.getOrCreate(new SparkConf().setAll(this.#own.getAll())),
    );
    const running = session.conf.getAll();
    const ignored: string[] = [];
    for (const [key, value] of this.#own.getAll()) {
      if (running[key] === value) continue;
      if (session.conf.isModifiable(key)) session.conf.set(key, value);
      else ignored.push(key);
    }
    if (ignored.length > 0) {
      log.warn(
        `A session is running already, so these settings are ignored: ${ignored.join(', ')}.`,
      );
    }
    return session;
  }
}
