// Answers with the twenty best pages and their ranks after ten iterations.
import { HashPartitioner } from 'kindling';
import { benchmark, inputs, partitions } from './harness.ts';

await benchmark(async (sc) => {
  const partitioner = new HashPartitioner(partitions);
  const links = sc
    .textFile(inputs[0]!, partitions)
    .map((line) => {
      const [from, to] = line.split(' ');
      return [Number(from), Number(to)];
    })
    .groupByKey(partitioner)
    .cache();

  let ranks = links.mapValues(() => 1);
  for (let iteration = 0; iteration < 10; iteration++) {
    ranks = links
      .join(ranks)
      .flatMap(([, [targets, rank]]) =>
        targets.map((target): [number, number] => [target, rank / targets.length]),
      )
      .reduceByKey((a, b) => a + b, partitions)
      .mapValues((sum) => 0.15 + 0.85 * sum);
  }
  const best = await ranks.takeOrdered(20, (a, b) => b[1] - a[1]);
  return best.flat();
});
