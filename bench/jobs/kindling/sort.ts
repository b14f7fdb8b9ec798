// Answers with the records, how many of them are out of order, and the sum of their ids.
import { benchmark, inputs, partitions } from './harness.ts';

function summarize(records: Iterable<[string, string]>) {
  let first: string | undefined;
  let last = '';
  let count = 0;
  let misplaced = 0;
  let ids = 0;
  for (const [key, value] of records) {
    first ??= key;
    if (key < last) misplaced++;
    last = key;
    count++;
    ids += Number(value.slice(0, 9));
  }
  return first === undefined ? [] : [{ first, last, count, misplaced, ids }];
}

await benchmark(async (sc) => {
  const runs = await sc
    .textFile(inputs[0]!, partitions)
    .map((line) => [line.slice(0, 10), line.slice(10)])
    .sortByKey(true, partitions)
    .mapPartitions(summarize)
    .collect();

  let previous = '';
  let count = 0;
  let misplaced = 0;
  let ids = 0;
  for (const run of runs) {
    count += run.count;
    misplaced += run.misplaced + (run.first < previous ? 1 : 0);
    ids += run.ids;
    previous = run.last;
  }
  return [count, misplaced, ids];
});
