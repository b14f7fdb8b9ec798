// Answers with the joined rows and the sum of each order's amount times its customer's rate.
import { benchmark, inputs, partitions } from './harness.ts';

function parse(line: string): [number, [number, string]] {
  const [key, figure, text] = line.split(' ');
  return [Number(key), [Number(figure), text!]];
}

await benchmark((sc) => {
  const orders = sc.textFile(inputs[0]!, partitions).map(parse);
  const customers = sc.textFile(inputs[1]!, partitions).map(parse);
  return orders
    .join(customers, partitions)
    .map(([, [order, customer]]) => [1, order[0] * customer[0]])
    .reduce((a, b) => [a[0] + b[0], a[1] + b[1]]);
});
