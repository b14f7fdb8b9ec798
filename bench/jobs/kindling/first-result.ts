import { SparkContext } from 'kindling';
import { report } from './harness.ts';

const sc = new SparkContext();
const startedAt = performance.now();
const numbers = Array.from({ length: 1000 }, (_, index) => index + 1);
const sumOfSquares = await sc
  .parallelize(numbers, 2)
  .map((n) => n * n)
  .reduce((a, b) => a + b);
report([sumOfSquares], startedAt);
await sc.stop();
