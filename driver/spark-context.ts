import { randomBytes, randomUUID } from 'node:crypto';
import { check, checkInteger, checkPartitionCount } from '../common/arguments.ts';
import { type Class, type Interception, WHEN_CAPTURED } from '../common/closure/contract.ts';
import type { InputFormat } from '../common/files.ts';
import { configureLog } from '../common/log-settings.ts';
import { log, setLogLevel } from '../common/log.ts';
import { engineSettings } from '../common/settings/engine.ts';
import { checkSettings } from '../common/settings/table.ts';
import {
  AccumulatorV2,
  CollectionAccumulator,
  DoubleAccumulator,
  LongAccumulator,
} from '../common/shared/accumulators.ts';
import { absoluteUrl, childUrl, isS3 } from '../common/storage/url.ts';
import { Broadcast } from './broadcast.ts';
import { Listeners, type SparkListener } from './events/listeners.ts';
import { Engine } from './jobs/engine.ts';
import { lineageOf } from './rdd/base.ts';
import { asyncCall, call } from './rdd/lineage/call.ts';
import { union } from './rdd/operations/regrouping.ts';
import * as sources from './rdd/operations/sources.ts';
import { RDD } from './rdd/rdd.ts';
import type { Rec, Records } from './rdd/types.ts';
import { SparkConf } from './spark-conf.ts';
import { runningIn, stopQueries } from './streaming/running.ts';

/** The contexts that have not been stopped, oldest first. */
const live = new Set<SparkContext>();

/**
 * A running application: its executors, and the way to make RDDs. It keeps the process alive only
 * while an action runs, and stops by itself when the program ends.
 *
 * @example
 * const sc = new SparkContext(new SparkConf().setMaster('local[4]'));
 * console.log(await sc.range(1, 101).sum());
 * await sc.stop();
 */
export class SparkContext {
  readonly #conf: SparkConf;
  readonly #engine: Engine;
  readonly #listeners: Listeners;
  readonly #stopAtExit = () => void this.stop();
  #checkpointDir: string | undefined;
  #stopped: Promise<void> | undefined;

  constructor(conf: SparkConf = new SparkConf()) {
    check(conf instanceof SparkConf, 'The argument of new SparkContext()', conf, 'a SparkConf');
    const { appId, master } = engineSettings;
    this.#conf = conf
      .clone()
      .setIfMissing(master.key, master.default!)
      .setIfMissing(appId.key, `app-${Date.now()}-${randomBytes(4).toString('hex')}`);
    const settings = Object.fromEntries(this.#conf.getAll());
    configureLog(settings);
    for (const warning of checkSettings(settings)) log.warn(warning);
    this.#engine = new Engine(settings);
    this.#listeners = new Listeners(this.#engine.events);
    live.add(this);
    process.once('beforeExit', this.#stopAtExit);
  }

  /** The newest running context, or else a new one with `conf`. */
  static getOrCreate(conf?: SparkConf): SparkContext {
    return SparkContext.active() ?? new SparkContext(conf);
  }

  /** @internal */
  static active(): SparkContext | undefined {
    return [...live].at(-1);
  }

  /** @internal */
  get engine(): Engine {
    return this.#engine;
  }

  get appName(): string {
    return engineSettings.appName.read(this.#engine.settings);
  }

  get applicationId(): string {
    return engineSettings.appId.read(this.#engine.settings)!;
  }

  get master(): string {
    return engineSettings.master.read(this.#engine.settings);
  }

  /** `spark.default.parallelism`, or else the cores that the executors should have in all. */
  get defaultParallelism(): number {
    return this.#engine.parallelism;
  }

  get defaultMinPartitions(): number {
    return Math.min(this.defaultParallelism, 2);
  }

  /**
   * The address of the web UI, or `undefined` if it is disabled or found no free port.
   *
   * @example
   * console.log(await sc.uiWebUrl);
   */
  get uiWebUrl(): Promise<string | undefined> {
    return this.#engine.uiUrl;
  }

  get isStopped(): boolean {
    return this.#stopped !== undefined;
  }

  /** A copy of the settings. They cannot change while the application runs. */
  getConf(): SparkConf {
    return this.#conf.clone();
  }

  /** Sets the driver's `spark.log.level`. */
  setLogLevel(level: string): void {
    setLogLevel(engineSettings.logLevel.read({ [engineSettings.logLevel.key]: level }));
  }

  /** An RDD of the records as they are now, cut into `numSlices` partitions. */
  parallelize<T extends Rec>(records: Iterable<T>, numSlices = this.defaultParallelism): RDD<T> {
    const slices = checkPartitionCount('numSlices', numSlices);
    const all = arrayOf('The argument of parallelize()', records);
    return new RDD(this, sources.parallelize(this.#engine, call('parallelize'), all, slices));
  }

  /** Another name for `parallelize`. */
  makeRDD<T extends Rec>(records: Iterable<T>, numSlices?: number): RDD<T> {
    return this.parallelize(records, numSlices);
  }

  /** An RDD with no partitions. */
  emptyRDD<T>(): RDD<T> {
    return new RDD(this, sources.parallelize(this.#engine, call('emptyRDD'), [], 0));
  }

  /** The integers from `start` up to, but without, `end`. With one argument, it is the end. */
  range(start: number, end?: number, step = 1, numSlices = this.defaultParallelism): RDD<number> {
    const slices = checkPartitionCount('numSlices', numSlices);
    const [from, to] = end === undefined ? [0, start] : [start, end];
    return new RDD(this, sources.range(this.#engine, call('range'), [from, to, step], slices));
  }

  /**
   * An RDD of your own: one partition for each item, whose records `compute` gives on an executor.
   * It may be async or a generator, and runs again whenever the partition is needed again.
   *
   * @example
   * const orders = sc.fromPartitions(['eu', 'us'], async function* (region) {
   *   yield* await loadOrders(region);
   * });
   */
  fromPartitions<Item extends Rec, T extends Rec>(
    items: Iterable<Item>,
    compute: (item: Item, partition: number) => Records<T>,
  ): RDD<T> {
    const all = arrayOf('The partitions of fromPartitions()', items);
    return new RDD(
      this,
      sources.fromPartitions(this.#engine, asyncCall('fromPartitions', compute), all, compute),
    );
  }

  /** The lines of files, folders or globs, local or on S3, with commas between several paths. */
  textFile(paths: string, minPartitions?: number): RDD<string> {
    return this.#read('textFile', paths, 'text', minPartitions);
  }

  /** One `[path, text]` for each file. */
  wholeTextFiles(paths: string, minPartitions?: number): RDD<[path: string, text: string]> {
    return this.#read('wholeTextFiles', paths, 'wholeText', minPartitions);
  }

  /** One `[path, bytes]` for each file. */
  binaryFiles(paths: string, minPartitions?: number): RDD<[path: string, bytes: Buffer]> {
    return this.#read('binaryFiles', paths, 'binary', minPartitions);
  }

  /** Reads what `saveAsObjectFile` wrote. Records that were class instances need their `classes`. */
  objectFile<T = unknown>(
    paths: string,
    minPartitions?: number,
    classes?: readonly Class[],
  ): RDD<T> {
    const isValid =
      !classes || (Array.isArray(classes) && classes.every((type) => typeof type === 'function'));
    check(isValid, 'The classes of objectFile()', classes, 'an array of classes');
    return this.#read('objectFile', paths, 'object', minPartitions, classes);
  }

  /** The pairs of Hadoop SequenceFiles. */
  sequenceFile<K = unknown, V = unknown>(paths: string, minPartitions?: number): RDD<[K, V]> {
    return this.#read('sequenceFile', paths, 'sequence', minPartitions);
  }

  /** The records of all the RDDs. For many of them, it is cheaper than a chain of `union`. */
  union<T>(rdds: Iterable<RDD<T>>): RDD<T> {
    const inputs = arrayOf('The argument of union()', rdds).map((rdd) => lineageOf(rdd, 'union'));
    return inputs.length === 0 ? this.emptyRDD() : new RDD(this, union(inputs, call('union')));
  }

  /**
   * Sends a large value to each executor once. A captured variable is rebuilt for every task.
   *
   * @example
   * const names = sc.broadcast(new Map([['de', 'Germany']]));
   * const countries = codes.map((code) => names.value.get(code));
   */
  broadcast<T>(value: T): Broadcast<T> {
    return new Broadcast(this.#engine, value);
  }

  longAccumulator(name?: string): LongAccumulator {
    return this.register(new LongAccumulator(), name);
  }

  doubleAccumulator(name?: string): DoubleAccumulator {
    return this.register(new DoubleAccumulator(), name);
  }

  collectionAccumulator<T>(name?: string): CollectionAccumulator<T> {
    return this.register(new CollectionAccumulator<T>(), name);
  }

  /** Lets tasks add to an accumulator of your own. */
  register<A extends AccumulatorV2<never, unknown>>(accumulator: A, name?: string): A {
    check(
      accumulator instanceof AccumulatorV2,
      'The argument of register()',
      accumulator,
      'an AccumulatorV2',
    );
    this.#engine.shipper.register(accumulator);
    accumulator.name = name;
    return accumulator;
  }

  /** Checkpoints go to a new folder within `path`, which every executor must be able to reach. */
  setCheckpointDir(path: string): void {
    check(typeof path === 'string' && path !== '', 'The checkpoint folder', path, 'a path');
    const url = absoluteUrl(path);
    if (this.#engine.shape.kind === 'k8s' && !isS3(url)) {
      log.warn(`The checkpoint folder ${url} must be a volume that all pods share. S3 is safer.`);
    }
    this.#checkpointDir = childUrl(url, randomUUID());
  }

  getCheckpointDir(): string | undefined {
    return this.#checkpointDir;
  }

  /** Calls `body`, and puts the actions that it starts, across its awaits, in a group. */
  withJobGroup<R>(groupId: string, body: () => R): R {
    check(typeof groupId === 'string', 'The job group', groupId, 'a string');
    return this.#engine.actions.withLabels({ group: groupId }, body);
  }

  /**
   * Puts the actions that the running code starts from now on in a group. That includes the
   * callers of an async function that has not awaited yet, so prefer `withJobGroup` within one.
   */
  setJobGroup(groupId: string, description?: string): void {
    check(typeof groupId === 'string', 'The job group', groupId, 'a string');
    this.#engine.actions.setLabels({ group: groupId });
    if (description !== undefined) this.setJobDescription(description);
  }

  clearJobGroup(): void {
    this.#engine.actions.setLabels({ group: undefined, description: undefined });
  }

  /** Names, in the UI, the jobs that the running code starts from now on. `null` ends that. */
  setJobDescription(description: string | null): void {
    const isValid = description === null || typeof description === 'string';
    check(isValid, 'The job description', description, 'a string or null');
    const shown = description === null ? undefined : this.#engine.redactor.text(description);
    this.#engine.actions.setLabels({ description: shown });
  }

  /**
   * Calls the listener's methods as jobs, stages and tasks start and end.
   *
   * @example
   * sc.addSparkListener({ onJobEnd: ({ jobId, failure }) => console.log(jobId, failure?.message) });
   */
  addSparkListener(listener: SparkListener): void {
    this.#listeners.add(listener);
  }

  removeSparkListener(listener: SparkListener): void {
    this.#listeners.remove(listener);
  }

  /** Fails the group's running actions, and ends their tasks. */
  cancelJobGroup(groupId: string): void {
    check(typeof groupId === 'string', 'The job group', groupId, 'a string');
    this.#engine.actions.cancel(`with its group "${groupId}"`, groupId);
  }

  cancelAllJobs(): void {
    this.#engine.actions.cancel('with all others');
  }

  /**
   * Calls `body`. When `signal` aborts, the actions that `body` starts fail with its reason.
   *
   * @example
   * const total = await sc.withSignal(AbortSignal.timeout(60_000), () => lines.count());
   */
  withSignal<R>(signal: AbortSignal, body: () => R): R {
    check(signal instanceof AbortSignal, 'The signal', signal, 'an AbortSignal');
    return this.#engine.actions.withSignal(signal, body);
  }

  /** Stops streaming queries, fails any running action, and resolves once the executors and their files are gone. */
  stop(): Promise<void> {
    live.delete(this);
    process.off('beforeExit', this.#stopAtExit);
    const engine = this.#engine;
    const hasQueries = runningIn(engine).length > 0;
    return (this.#stopped ??= hasQueries
      ? stopQueries(engine).then(() => engine.stop())
      : engine.stop());
  }

  /** @internal */
  [WHEN_CAPTURED](): Interception {
    const fix = 'A task cannot make RDDs or run jobs. Read what it needs into a variable first.';
    return { kind: 'refuse', what: 'the SparkContext', fix };
  }

  #read<T>(
    method: string,
    paths: string,
    format: InputFormat,
    minPartitions = this.defaultMinPartitions,
    classes?: readonly Class[],
  ): RDD<T> {
    check(typeof paths === 'string' && paths !== '', `The path of ${method}()`, paths, 'a path');
    checkInteger('minPartitions', minPartitions, 0);
    return new RDD(
      this,
      sources.readFiles(this.#engine, call(method), { paths, format, minPartitions, classes }),
    );
  }
}

function arrayOf<T>(name: string, items: Iterable<T>): readonly T[] {
  check(Symbol.iterator in Object(items), name, items, 'an array or another iterable');
  return Array.isArray(items) ? items : [...items];
}
