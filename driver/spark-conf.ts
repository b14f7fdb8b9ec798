import { check } from '../common/arguments.ts';
import { ENV } from '../common/environment.ts';
import { KindlingError, messageOf } from '../common/errors.ts';
import { engineSettings } from '../common/settings/engine.ts';

export type SettingValue = string | number | boolean;

/**
 * An application's settings. It starts with those given to `kindling submit`.
 *
 * @example
 * const conf = new SparkConf().setAppName('report').set('spark.speculation', true);
 */
export class SparkConf {
  readonly #settings = new Map<string, string>();

  constructor(loadDefaults = true) {
    if (loadDefaults) this.setAll(submittedSettings());
  }

  set(key: string, value: SettingValue): this {
    check(typeof key === 'string', "A setting's key", key, 'a string');
    const isPlain = ['string', 'number', 'boolean'].includes(typeof value);
    check(isPlain, key, value, 'a string, a number or a boolean');
    this.#settings.set(key, String(value));
    return this;
  }

  setAll(settings: Iterable<readonly [string, SettingValue]> | Record<string, SettingValue>): this {
    const entries = Symbol.iterator in settings ? settings : Object.entries(settings);
    for (const [key, value] of entries) this.set(key, value);
    return this;
  }

  setIfMissing(key: string, value: SettingValue): this {
    return this.contains(key) ? this : this.set(key, value);
  }

  setAppName(name: string): this {
    return this.set(engineSettings.appName.key, name);
  }

  /** `local[N]`, `local-cluster[executors,cores,MB]`, `k8s` or `k8s://URL`. */
  setMaster(master: string): this {
    return this.set(engineSettings.master.key, master);
  }

  get(key: string): string | undefined;
  get(key: string, fallback: string): string;
  get(key: string, fallback?: string): string | undefined {
    return this.#settings.get(key) ?? fallback;
  }

  getAll(): [key: string, value: string][] {
    return [...this.#settings];
  }

  contains(key: string): boolean {
    return this.#settings.has(key);
  }

  remove(key: string): this {
    this.#settings.delete(key);
    return this;
  }

  clone(): SparkConf {
    return new SparkConf(false).setAll(this.#settings);
  }
}

function submittedSettings(): Record<string, SettingValue> {
  try {
    return { ...JSON.parse(process.env[ENV.settings] || '{}') };
  } catch (error) {
    throw new KindlingError(
      `${ENV.settings} must be a JSON object of settings. ${messageOf(error)}`,
    );
  }
}
