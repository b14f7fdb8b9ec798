import { check } from '../../../../common/arguments.ts';
import type { Interception } from '../../../../common/closure/contract.ts';
import type { RecordType } from '../../../../common/sql/records/survey.ts';
import { BIGINT, fieldOf, type SqlType, VOID } from '../../../../common/sql/types.ts';
import { WHEN_CAPTURED } from '../../../jobs/when-captured.ts';
import { type Call, call } from '../../../rdd/lineage/call.ts';
import type { Lineage } from '../../../rdd/lineage/lineage.ts';
import { countKeys, group, partitionerFor, reduceByKey } from '../../../rdd/operations/by-key.ts';
import { keys, step } from '../../../rdd/operations/narrow.ts';
import type { Rec } from '../../../rdd/types.ts';
import { type Column, termOf } from '../column.ts';
import type { Dataset } from '../dataset/dataset.ts';
import type { DataTypeLike } from '../types/data-types.ts';
import { aggregateByKey } from './aggregate-by-key.ts';
import { type Declared, declared, recordsFrame } from './encoding.ts';

/**
 * The records of a Dataset, grouped by a key that compares by value. Where a method takes a
 * `schema`, it is that of the result, as in `Dataset.map`.
 *
 * @example
 * flights.groupByKey((flight) => flight.origin).mapGroups((origin, all) => [origin, all.length]);
 */
export class KeyValueGroupedDataset<K, V> {
  readonly #source: Dataset<unknown>;
  readonly #pairs: Lineage;

  /** @internal */
  constructor(source: Dataset<unknown>, pairs: Lineage) {
    this.#source = source;
    this.#pairs = pairs;
  }

  /** Each key with its number of records, in the columns `key` and `count(1)`. */
  count(): Dataset<[K, number]> {
    const here = call('count');
    return this.#dataset(countKeys(this.#pairs, here, 'pairs'), here, keyed('count(1)', BIGINT));
  }

  /**
   * Each key with aggregates of its records' columns, which `Values` may give the types of.
   *
   * @example
   * flights.groupByKey((it) => it.origin).agg<[number, number]>(sum('count'), avg('delay'));
   */
  agg<Values extends unknown[] = unknown[]>(...aggregates: Column[]): Dataset<[K, ...Values]> {
    check(aggregates.length > 0, 'The arguments of agg()', aggregates, 'one or more aggregates');
    const items = aggregates.map((it) => termOf('agg', it));
    return this.#source.derive(aggregateByKey(this.#source.frame.session, this.#pairs, items));
  }

  /** The distinct keys. */
  keys(): Dataset<K> {
    const here = call('keys');
    const whenEmpty: RecordType = { layout: 'value', fields: [fieldOf('value', VOID)] };
    return this.#dataset(keys(countKeys(this.#pairs, here, 'pairs'), here), here, { whenEmpty });
  }

  mapValues<W extends Rec>(f: (value: V) => W): KeyValueGroupedDataset<K, W> {
    return new KeyValueGroupedDataset(
      this.#source,
      step(this.#pairs, call('mapValues', f), 'mapValues', f),
    );
  }

  /** One record for each group, which must fit in a task's memory. */
  mapGroups<U extends Rec>(f: (key: K, values: V[]) => U, schema?: DataTypeLike): Dataset<U> {
    const here = call('mapGroups', f);
    const records = step(this.#groups(here), here, 'map', ([key, values]: [K, V[]]) =>
      f(key, values),
    );
    return this.#dataset(records, here, declared(here.method, schema));
  }

  /** Any number of records for each group, which must fit in a task's memory. */
  flatMapGroups<U extends Rec>(
    f: (key: K, values: V[]) => Iterable<U>,
    schema?: DataTypeLike,
  ): Dataset<U> {
    const here = call('flatMapGroups', f);
    const records = step(this.#groups(here), here, 'flatMap', ([key, values]: [K, V[]]) =>
      f(key, values),
    );
    return this.#dataset(records, here, declared(here.method, schema));
  }

  /** Merges each group with an associative function, into the columns `key` and `value`. */
  reduceGroups(f: (a: V, b: V) => V): Dataset<[K, V]> {
    const here = call('reduceGroups', f);
    const records = reduceByKey(this.#pairs, here, f, partitionerFor(undefined, this.#pairs));
    return this.#dataset(records, here, keyed('value', VOID));
  }

  /** Gives `f` each key of either side, with the records of both. */
  cogroup<W, U extends Rec>(
    other: KeyValueGroupedDataset<K, W>,
    f: (key: K, left: V[], right: W[]) => Iterable<U>,
    schema?: DataTypeLike,
  ): Dataset<U> {
    check(
      other instanceof KeyValueGroupedDataset,
      'The argument of cogroup()',
      other,
      'a result of groupByKey()',
    );
    const here = call('cogroup', f);
    const visit = ([key, [left, right]]: [K, [V[], W[]]]) => f(key, left, right);
    const records = step(this.#groups(here, other.#pairs), here, 'flatMap', visit);
    return this.#dataset(records, here, declared(here.method, schema));
  }

  /** @internal */
  [WHEN_CAPTURED](): Interception {
    return this.#source[WHEN_CAPTURED]();
  }

  #groups(here: Call, ...others: Lineage[]): Lineage {
    const inputs = [this.#pairs, ...others];
    return group(inputs, here, partitionerFor(undefined, ...inputs));
  }

  #dataset<U>(records: Lineage, here: Call, schema: Declared): Dataset<U> {
    return this.#source.derive(recordsFrame(this.#source.frame.session, records, here, schema));
  }
}

/** The columns of pairs of a key and its result. */
function keyed(name: string, typeWhenEmpty: SqlType): Declared {
  const fields = [fieldOf('_1', VOID), fieldOf('_2', typeWhenEmpty)];
  return { names: ['key', name], whenEmpty: { layout: 'tuple', fields } };
}
