import { GraphLoader } from 'kindling/graph';
import { benchmark, inputs, partitions } from './harness.ts';

await benchmark(async (sc) => {
  const links = await GraphLoader.edgeListFile(sc, inputs[0]!, { numPartitions: partitions });
  const ranks = (await links.staticPageRank(Number(inputs[1]))).vertices;
  const best = await ranks.takeOrdered(20, (a, b) => b[1] - a[1]);
  return [...best.flat(), await ranks.map(([id, rank]) => (id % 10) * rank).sum()];
});
