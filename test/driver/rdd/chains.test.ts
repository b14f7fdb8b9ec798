// Random chains of operators, against the same chain over a plain array.
import { HashPartitioner, StorageLevel } from 'kindling';
import { expect, test } from 'vitest';
import { Random } from '../../../common/shared/random.ts';
import { contextForFile } from '../../support/context.ts';
import { runsOf } from '../../support/thoroughness.ts';

const { sc, folder } = contextForFile('local-cluster[2,1,512]');
sc.setCheckpointDir(folder);

// prettier-ignore
const KEYS = [
  null, undefined, NaN, Infinity, 0, 1, -1, 1.5, 2 ** 40, 2n ** 70n, -(2n ** 70n), true, false,
  '', '1', 'null', 'é', 'e\u0301', '日本語', '😀', '\ud83d', 'a'.repeat(40), '__proto__',
  [], [1], [1, 'a'], [[1], 'a'], [null, [NaN, 2n ** 70n]], { id: 1 }, { id: 1, tag: ['é'] },
  { tag: ['é'], id: 1 }, new Date(0), new Date(1), new Uint8Array([1, 2]), new Uint8Array([1]),
];

/** Equal exactly for values that are equal, and written apart from the engine's own equality. */
function text(value): string {
  if (typeof value !== 'object' || value === null) return `${typeof value}:${String(value)}`;
  if (value instanceof Date) return `date:${value.getTime()}`;
  const members = Object.keys(value)
    .sort()
    .map((name) => [name, text(value[name])]);
  return value.constructor.name + JSON.stringify(members);
}

const sum = (values) => values.reduce((a, b) => a + b, 0);
const valuesOf = (pairs, key) =>
  pairs.filter((pair) => text(pair[0]) === text(key)).map((pair) => pair[1]);
const uniq = (records) => [...new Map(records.map((record) => [text(record), record])).values()];
const keysOf = (pairs) => uniq(pairs.map(([key]) => key));
const perKey = (pairs, f) => keysOf(pairs).map((key) => [key, f(valuesOf(pairs, key))]);
const has = (records, record) => records.some((other) => text(other) === text(record));
const merge = ([a, b]) => ((a ?? 11) * 3 + (b ?? 13)) % 97;

function joined(left, right, keepLeft, keepRight) {
  const orNull = (values, keepOther) => (values.length === 0 && keepOther ? [null] : values);
  return keysOf([...left, ...right]).flatMap((key) =>
    orNull(valuesOf(left, key), keepRight).flatMap((a) =>
      orNull(valuesOf(right, key), keepLeft).map((b) => [key, merge([a, b])]),
    ),
  );
}

/** Each keeps records as `[key, small integer]`. The first is for the RDD, the second for the array. */
const OPERATORS = {
  map: [(r) => r.map(([k, v]) => [[k], v + 1]), (a) => a.map(([k, v]) => [[k], v + 1])],
  filter: [(r) => r.filter(([, v]) => v % 3), (a) => a.filter(([, v]) => v % 3)],
  flatMapValues: [
    (r) => r.flatMapValues((v) => Array(v % 3).fill(v)),
    (a) => a.flatMap((p) => Array(p[1] % 3).fill(p)),
  ],
  mapPartitions: [
    (r) =>
      r.mapPartitions(async function* (part) {
        yield* part;
      }),
    (a) => a,
  ],
  mapAsync: [(r) => r.mapAsync(async (pair) => pair), (a) => a],
  glom: [(r) => r.glom().flatMap((part) => part), (a) => a],
  zip: [(r) => r.keys().zip(r.values()), (a) => a],
  zipWithIndex: [(r) => r.zipWithIndex().keys(), (a) => a],
  randomSplit: [(r) => sc.union(r.randomSplit([1, 2, 3], 5)), (a) => a],
  coalesce: [(r, n) => r.coalesce(n), (a) => a],
  repartition: [(r, n) => r.repartition(n), (a) => a],
  partitionBy: [(r, n) => r.partitionBy(new HashPartitioner(n)), (a) => a],
  sortByKey: [(r, n) => r.sortByKey(n % 2 === 0, n), (a) => a],
  persist: [(r) => r.mapValues((v) => v).persist(StorageLevel.DISK_ONLY_2), (a) => a],
  cache: [(r) => r.mapValues((v) => v).cache(), (a) => a],
  checkpoint: [(r) => r.checkpoint(), (a) => a],
  distinct: [(r) => r.distinct(), uniq],
  reduceByKey: [(r) => r.reduceByKey((a, b) => a + b), (a) => perKey(a, sum)],
  groupByKey: [(r, n) => r.groupByKey(n).mapValues(sum), (a) => perKey(a, sum)],
  aggregateByKey: [
    (r, n) =>
      r
        .aggregateByKey(
          [],
          (list, v) => (list.push(v), list),
          (a, b) => a.concat(b),
          n,
        )
        .mapValues(sum),
    (a) => perKey(a, sum),
  ],
  union: [(r, _, o) => r.union(o), (a, b) => [...a, ...b]],
  intersection: [(r, _, o) => r.intersection(o), (a, b) => uniq(a.filter((p) => has(b, p)))],
  subtract: [(r, _, o) => r.subtract(o), (a, b) => a.filter((p) => !has(b, p))],
  subtractByKey: [(r, _, o) => r.subtractByKey(o), (a, b) => a.filter(([k]) => !has(keysOf(b), k))],
  cogroup: [
    (r, _, o) => r.cogroup(o).mapValues((sides) => merge(sides.map(sum))),
    (a, b) =>
      keysOf([...a, ...b]).map((k) => [k, merge([sum(valuesOf(a, k)), sum(valuesOf(b, k))])]),
  ],
  join: [(r, _, o) => r.join(o).mapValues(merge), (a, b) => joined(a, b, false, false)],
  leftOuterJoin: [
    (r, n, o) => r.leftOuterJoin(o, n).mapValues(merge),
    (a, b) => joined(a, b, true, false),
  ],
  rightOuterJoin: [
    (r, _, o) => r.rightOuterJoin(o).mapValues(merge),
    (a, b) => joined(a, b, false, true),
  ],
  fullOuterJoin: [
    (r, _, o) => r.fullOuterJoin(o).mapValues(merge),
    (a, b) => joined(a, b, true, true),
  ],
};

test.each(runsOf({ quick: 60, full: 1000 }))('chain %i gives what an array gives', async (seed) => {
  const random = new Random(seed);
  const pick = (items) => items[random.below(items.length)];
  const source = () => {
    const array = Array.from({ length: random.below(50) }, () => [pick(KEYS), random.below(4)]);
    return { array, rdd: sc.parallelize(array, 1 + random.below(4)) };
  };
  const history = [source()];
  const names = Array.from({ length: 2 + random.below(5) }, () => pick(Object.keys(OPERATORS)));
  for (const name of names) {
    const [onRdd, onArray] = OPERATORS[name];
    const { rdd, array } = history.at(-1);
    const other = array.length < 60 && random.next() < 0.5 ? pick(history) : source();
    history.push({
      rdd: onRdd(rdd, 1 + random.below(4), other.rdd),
      array: onArray(array, other.array),
    });
  }
  const { rdd, array } = history.at(-1);
  const key = pick(KEYS);
  const [records, found] = await Promise.all([rdd.collect(), rdd.lookup(key)]);
  expect(records.map(text).sort(), names.join(' ')).toEqual(array.map(text).sort());
  expect(found.sort()).toEqual(valuesOf(array, key).sort());
});

test.each([
  [
    'numbers, with NaN last and null first',
    [null, -Infinity, -1, 0, 1.5, 2, 10, 2n ** 70n, Infinity, NaN],
  ],
  ['strings', ['', 'B', 'a', 'aa', 'b', 'é', '日', '😀']],
  ['arrays', [[], [1], [1, 'a'], [1, 'b'], [2], [10, 'a']]],
  ['dates', [new Date(-1), new Date(5), new Date(10)]],
])('sorting orders %s', async (_, ordered) => {
  const copies = ordered.flatMap((key) => Array(30).fill(key));
  const rdd = sc.parallelize(new Random(1).shuffle([...copies]), 3);
  expect(await rdd.sortBy((key) => key).collect()).toEqual(copies);
  expect(await rdd.sortBy((key) => key, false, 2).collect()).toEqual(copies.toReversed());
});
