import type { Interception } from '../common/closure/contract.ts';
import { log } from '../common/log.ts';
import { WHEN_CAPTURED } from './jobs/when-captured.ts';
import { type SettingValue, SparkConf } from './spark-conf.ts';
import { SparkContext } from './spark-context.ts';

const sessions = new WeakMap<SparkContext, SparkSession>();

/**
 * The entry point of an application.
 *
 * @example
 * const spark = SparkSession.builder().appName('demo').getOrCreate();
 * const lines = spark.sparkContext.textFile('README.md');
 */
export class SparkSession {
  readonly sparkContext: SparkContext;

  /** @internal */
  constructor(sparkContext: SparkContext) {
    this.sparkContext = sparkContext;
  }

  static builder(): SparkSessionBuilder {
    return new SparkSessionBuilder();
  }

  stop(): Promise<void> {
    return this.sparkContext.stop();
  }

  /** @internal */
  [WHEN_CAPTURED](): Interception {
    const fix = 'A task cannot use its context. Read what it needs into a variable first.';
    return { kind: 'refuse', what: 'the SparkSession', fix };
  }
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

  /** The running session, or else a new one with these settings. */
  getOrCreate(): SparkSession {
    const context = SparkContext.getOrCreate(new SparkConf().setAll(this.#own.getAll()));
    const running = context.getConf();
    const ignored = this.#own.getAll().filter(([key, value]) => running.get(key) !== value);
    if (ignored.length > 0) {
      const keys = ignored.map(([key]) => key).join(', ');
      log.warn(`A session is running already, so these settings are ignored: ${keys}.`);
    }
    if (!sessions.has(context)) sessions.set(context, new SparkSession(context));
    return sessions.get(context)!;
  }
}
