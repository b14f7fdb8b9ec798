import { examplesOf, fails, fixtures, sorted, startContext } from './examples.ts';

const { sc, words, numbers } = startContext();
const example = examplesOf('transformations');
const log = sc.textFile(`${fixtures}/kiln.txt`);
const left = sc.parallelize([7, 2, 2, 9, 4, 7], 2);
const right = sc.parallelize([4, 7, 7, 11], 3);

example('map', () => left.map((n) => n * n).collect());
example('map to tuples', () =>
  words()
    .map((word) => [word, word[0], word.startsWith('S')])
    .take(3),
);
example('filter', () => log.filter((line) => line.includes('kiln')).collect());
example('filter keeps emptied partitions', () =>
  numbers(9, 3)
    .filter((n) => n > 5)
    .glom()
    .collect(),
);
example('flatMap to words', () => log.flatMap((line) => line.split(' ')).collect());
example('flatMap to characters', () =>
  words()
    .flatMap((word) => [...word])
    .take(7),
);
example('mapPartitions', () =>
  numbers(10, 3)
    .mapPartitions((part) => [Math.max(...part)])
    .collect(),
);
example('mapPartitions sorts each partition', () =>
  left.mapPartitions((part) => [...part].sort((a, b) => a - b)).collect(),
);
example('mapPartitionsWithIndex', () =>
  numbers(5, 3)
    .mapPartitionsWithIndex(function* (index, part) {
      for (const n of part) yield [index, n];
    })
    .collect(),
);
example('glom', () =>
  numbers(10, 3)
    .glom()
    .map((part) => part.reduce((a, b) => a + b))
    .collect(),
);
example('groupBy', () =>
  numbers(10, 2)
    .groupBy((n) => n % 3)
    .mapValues(sorted)
    .collect()
    .then(sorted),
);
example('distinct', () => left.distinct().collect().then(sorted));
example('distinct into a number of partitions', () =>
  left.distinct(3).glom().map(sorted).collect(),
);
example('pipe', () => words().pipe('tr a-z A-Z').collect());
example('pipe with an environment', () => words().pipe('printenv WOOD', { WOOD: 'elm' }).collect());

example('coalesce joins neighbours', () => numbers(14, 7).coalesce(3).glom().collect());
example('coalesce adds no partitions without a shuffle', () =>
  Promise.all(
    [false, true].map((shuffle) => numbers(8, 2).coalesce(5, shuffle).getNumPartitions()),
  ),
);
example('repartition spreads the records evenly', async () => {
  const spread = numbers(12, 2).repartition(3);
  const sizes = spread.glom().map((part) => part.length);
  return [await sizes.collect(), sorted(await spread.collect())];
});
example('sortBy', () => left.sortBy((n) => n).collect());
example('sortBy a negated length', () =>
  words()
    .sortBy((word) => -word.length)
    .take(2),
);
example('sortBy descending', () =>
  words()
    .sortBy((word) => word, false, 3)
    .collect(),
);
example('sortBy a tuple', () =>
  words()
    .sortBy((word) => [word.length, word])
    .collect(),
);
example('sortBy keeps the number of partitions', () =>
  numbers(50, 4)
    .sortBy((n) => -n)
    .getNumPartitions(),
);

example('union keeps duplicates and partitions', () => left.union(right).glom().collect());
example('union of two filters', () => {
  const errors = log.filter((line) => line.includes('ERROR'));
  const warnings = log.filter((line) => line.includes('WARN'));
  return errors.union(warnings).collect();
});
example('intersection drops duplicates', () => left.intersection(right).collect().then(sorted));
example('subtract keeps duplicates', () => left.subtract(right).collect().then(sorted));
example('cartesian', () =>
  numbers(3, 2)
    .cartesian(sc.parallelize(['x', 'y', 'z'], 2))
    .glom()
    .collect(),
);
example('zip', () => numbers(11, 2).zip(words()).collect());
example('zip refuses unequal partition counts', () =>
  fails(() => numbers(11, 3).zip(words()).collect(), /partitions/),
);
example('zip refuses unequal lengths', () =>
  fails(() => numbers(12, 2).zip(words()).collect(), /zip/),
);
example('zipWithIndex', () => right.zipWithIndex().collect());
example('zipWithUniqueId', () => numbers(8, 3).zipWithUniqueId().collect());
