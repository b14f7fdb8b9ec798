import { examplesOf, fails, fixtures, sorted, startContext } from './examples.ts';

const { sc, words, numbers } = startContext();
const example = examplesOf('actions');
const scores = sc.parallelize([12, 3, 100, 25, 3, 9, 41], 3);
const nothing = sc.parallelize([], 2);
const add = (a, b) => a + b;

example('collect', () => scores.collect());
example('count', () => Promise.all([words().count(), words().distinct().count(), nothing.count()]));
example('first', () =>
  sc
    .textFile(`${fixtures}/kiln.txt`)
    .filter((line) => line.includes('ERROR'))
    .first(),
);
example('first and reduce refuse an empty RDD', () =>
  Promise.all([fails(() => nothing.first(), /empty/), fails(() => nothing.reduce(add), /empty/)]),
);
example('take', () => Promise.all([0, 3, 50].map((count) => scores.take(count))));
example('take leaves later partitions unread', async () => {
  const read = sc.collectionAccumulator();
  await numbers(40, 4)
    .mapPartitionsWithIndex((index, part) => {
      read.add(index);
      return part;
    })
    .take(2);
  return read.value;
});
example('takeOrdered', () => Promise.all([scores.takeOrdered(4), words().takeOrdered(4)]));
example('takeOrdered with an order', () => words().takeOrdered(2, (a, b) => b.length - a.length));
example('top', () => Promise.all([scores.top(3), words().top(3)]));
example('max and min', () =>
  Promise.all([scores.max(), scores.min(), words().max(), words().min()]),
);

example('reduce', () => numbers(30, 4).reduce(add));
example('reduce finds the longest word', () =>
  words().reduce((a, b) => (a.length > b.length ? a : b)),
);
example('fold', () => scores.fold(0, add));
example('fold uses its zero in each partition and once more', () => scores.fold(1000, add));
example('aggregate gives a sum and a count', () =>
  scores.aggregate(
    [0, 0],
    ([sum, count], n) => [sum + n, count + 1],
    (a, b) => [a[0] + b[0], a[1] + b[1]],
  ),
);
example('aggregate uses its zero in empty partitions too', () =>
  numbers(2, 5).aggregate(10, Math.max, add),
);
example('aggregate may change its zero in place', () =>
  scores.aggregate(
    [0, 0],
    (tally, n) => {
      tally[n % 2]++;
      return tally;
    },
    (a, b) => {
      a[0] += b[0];
      a[1] += b[1];
      return a;
    },
  ),
);
example('sum, mean, variance and stdev', () => {
  const all = numbers(8, 2);
  return Promise.all([all.sum(), all.mean(), all.variance(), all.stdev()]);
});

example('countByValue', () => scores.countByValue().then(sorted));
example('countApprox is exact when there is time', async () => {
  const { mean, low, high, confidence } = await words().countApprox(60_000, 0.9);
  return [mean, low, high, confidence];
});
example('countByValueApprox is exact when there is time', async () => {
  const counts = await scores.countByValueApprox(60_000, 0.9);
  return sorted([...counts].map(([n, count]) => [n, count.mean]));
});
example('countApproxDistinct of a few values', () => words().countApproxDistinct(0.01));
