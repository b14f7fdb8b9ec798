// Answers with ten centres after ten iterations, starting from the first ten points.
import { benchmark, inputs, partitions } from './harness.ts';

function nearest(point: number[], centres: number[][]): number {
  let best = 0;
  let least = Infinity;
  for (let index = 0; index < centres.length; index++) {
    const centre = centres[index]!;
    let distance = 0;
    for (let axis = 0; axis < point.length; axis++) {
      const gap = point[axis]! - centre[axis]!;
      distance += gap * gap;
    }
    if (distance < least) {
      best = index;
      least = distance;
    }
  }
  return best;
}

await benchmark(async (sc) => {
  const points = sc
    .textFile(inputs[0]!, partitions)
    .map((line) => line.split(' ').map(Number))
    .cache();

  const centres = await points.take(10);
  for (let iteration = 0; iteration < 10; iteration++) {
    const clusters = await points
      .map((point) => [nearest(point, centres), [point, 1]])
      .reduceByKey(([a, m], [b, n]) => [a.map((x, axis) => x + b[axis]!), m + n], 2)
      .collect();
    for (const [index, [sum, count]] of clusters) centres[index] = sum.map((x) => x / count);
  }
  return centres.flat();
});
