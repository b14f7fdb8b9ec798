import { GraphLoader } from 'kindling/graph';
import { benchmark, inputs, partitions } from './harness.ts';

// Every edge sends and every vertex with an incoming edge changes, in each iteration.
await benchmark(async (sc) => {
  const links = await GraphLoader.edgeListFile(sc, inputs[0]!, { numPartitions: partitions });
  const aged = await links.pregel(
    0,
    (_, age, oldest) => Math.max(age, oldest) + 1,
    ({ dstId, srcAttr }) => [[dstId, srcAttr]],
    Math.max,
    { maxIterations: Number(inputs[1]), tripletFields: 'src' },
  );
  return [await aged.vertices.values().max()];
});
