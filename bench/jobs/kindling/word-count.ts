// Answers with the distinct words, all words, and the sum of the squared counts.
import { benchmark, inputs, partitions } from './harness.ts';

await benchmark((sc) =>
  sc
    .textFile(inputs[0]!, partitions)
    .flatMap((line) => line.split(' '))
    .map((word) => [word, 1])
    .reduceByKey((a, b) => a + b, partitions)
    .map(([, count]) => [1, count, count * count])
    .reduce((a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2]]),
);
