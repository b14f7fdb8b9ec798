import { HashPartitioner, Partitioner, RangePartitioner } from 'kindling';
import { examplesOf, fixtures, sorted, startContext } from './examples.ts';

const { sc, words, numbers } = startContext();
const example = examplesOf('pairs');
const loads = sc.parallelize(
  [
    ['oak', 3],
    ['elm', 8],
    ['oak', 5],
    ['ash', 1],
    ['oak', 9],
    ['elm', 2],
  ],
  2,
);
const prices = sc.parallelize(
  [
    ['oak', 40],
    ['yew', 75],
    ['elm', 30],
    ['elm', 35],
  ],
  3,
);
const byInitial = words().keyBy((word) => word[0].toLowerCase());

const add = (a, b) => a + b;
const collectSorted = async (rdd) => sorted(await rdd.collect());
const layout = (pairs) => pairs.keys().glom().map(sorted).collect();
const hashed = (...keys) =>
  layout(
    sc
      .parallelize(keys, 2)
      .map((key) => [key, 0])
      .partitionBy(new HashPartitioner(5)),
  );

class BusyKeysApart extends Partitioner {
  readonly numPartitions = 3;
  readonly busy: Set<number>;

  constructor(busy: Set<number>) {
    super();
    this.busy = busy;
  }

  getPartition(id: number) {
    return this.busy.has(id) ? 0 : 1 + (id % 2);
  }
}

example('keyBy', () => byInitial.collect());
example('keys and values', () => Promise.all([loads.keys().collect(), loads.values().collect()]));
example('mapValues', () => byInitial.mapValues((word) => word.toUpperCase()).collect());
example('flatMapValues', () =>
  loads
    .flatMapValues(function* (load) {
      for (let n = load; n <= 4; n++) yield n;
    })
    .collect(),
);
example('lookup', () => Promise.all([byInitial.lookup('s'), byInitial.lookup('z')]));
example('countByKey', () => loads.countByKey().then(sorted));

example('reduceByKey counts lines', () =>
  collectSorted(
    sc
      .textFile(`${fixtures}/kiln.txt`)
      .map((line) => [line, 1])
      .reduceByKey(add),
  ),
);
example('reduceByKey into a number of partitions', () =>
  loads.reduceByKey(add, 3).glom().map(sorted).collect(),
);
example('groupByKey', () => collectSorted(loads.groupByKey().mapValues(sorted)));
example('groupByKey takes a number or a partitioner', () =>
  Promise.all(
    [loads.groupByKey(), loads.groupByKey(4), loads.groupByKey(new HashPartitioner(3))].map(layout),
  ),
);
example('groupByKey counts letters', () => {
  const letters = words().flatMap((word) => [...word.toLowerCase()]);
  const groups = letters.map((letter) => [letter, 1]).groupByKey();
  return collectSorted(groups.mapValues((ones) => ones.reduce(add)));
});
example('aggregateByKey adds the maxima of the partitions', () =>
  collectSorted(loads.aggregateByKey(4, Math.max, add)),
);
example('foldByKey uses its zero once for each key and partition', () =>
  collectSorted(loads.foldByKey(100, add)),
);
example('combineByKey lists and counts', () => {
  const combined = loads.combineByKey(
    (load) => [[load], 1],
    ([list, count], load) => [[load, ...list], count + 1],
    (a, b) => [[...a[0], ...b[0]], a[1] + b[1]],
  );
  return collectSorted(combined.mapValues(([list, count]) => [sorted(list), count]));
});
example('combineByKey creates a combiner for each key and partition', () =>
  collectSorted(
    loads.combineByKey(
      () => 1,
      (n) => n,
      add,
      new HashPartitioner(2),
    ),
  ),
);
example('combineByKey without combining on the map side', () =>
  collectSorted(
    loads.combineByKey(
      () => 1,
      (n) => n,
      add,
      new HashPartitioner(2),
      false,
    ),
  ),
);
example('sortByKey', () =>
  Promise.all([loads.sortByKey().keys().collect(), loads.sortByKey(false, 1).keys().collect()]),
);

example('join', () => collectSorted(loads.join(prices)));
example('join takes the larger number of partitions, or the one given', () =>
  Promise.all([loads.join(prices).getNumPartitions(), loads.join(prices, 5).getNumPartitions()]),
);
example('leftOuterJoin', () => collectSorted(loads.leftOuterJoin(prices)));
example('rightOuterJoin', () => collectSorted(loads.rightOuterJoin(prices)));
example('fullOuterJoin', () => collectSorted(loads.fullOuterJoin(prices)));
example('cogroup', () =>
  collectSorted(loads.cogroup(prices).mapValues((groups) => groups.map(sorted))),
);
example('groupWith', () =>
  collectSorted(loads.groupWith(prices).mapValues(([a, b]) => [a.length, b.length])),
);
example('subtractByKey', () => loads.subtractByKey(prices).collect());

example('HashPartitioner places integers', () => hashed(0, 1, 7, -1, -13, 2147483647, -2147483648));
example('HashPartitioner places longs', () => hashed(4294967296, 1234567890123, -9876543210));
example('HashPartitioner places fractions', () => hashed(0.5, -2.25, 3.14, 1e-7));
example('HashPartitioner places strings', () =>
  hashed('', 'oak', 'Smouldering', 'café', '薪', '🔥'),
);
example('HashPartitioner places booleans', () => hashed(true, false));
example('RangePartitioner makes even, ordered ranges', () => {
  const pairs = numbers(12, 2).map((n) => [(n * 5) % 13, 0]);
  return layout(pairs.partitionBy(new RangePartitioner(3, pairs)));
});
example("a partitioner of one's own", () =>
  layout(
    numbers(9, 2)
      .map((n) => [n, 0])
      .partitionBy(new BusyKeysApart(new Set([4, 7]))),
  ),
);
example('only operations that keep the keys keep the partitioner', () => {
  const placed = loads.partitionBy(new HashPartitioner(3));
  return [
    loads,
    placed,
    placed.mapValues((load) => load + 1),
    placed.filter(([, load]) => load > 2),
    placed.map((pair) => pair),
    placed.mapPartitions((part) => part),
    placed.mapPartitions((part) => part, true),
  ].map((rdd) => rdd.partitioner?.numPartitions ?? null);
});
example('repartitionAndSortWithinPartitions', () =>
  words()
    .map((word) => [word, 0])
    .repartitionAndSortWithinPartitions(new HashPartitioner(3))
    .keys()
    .glom()
    .collect(),
);
