import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { SparkContext, SparkSession } from 'kindling';
import { afterAll } from 'vitest';
import { examplesOf, fails, fixtures, sorted, startContext } from './examples.ts';

const { sc, words, numbers } = startContext();
const example = examplesOf('creating');
const kiln = `${fixtures}/kiln.txt`;
const scratch = mkdtempSync(join(tmpdir(), 'kindling-examples-'));
afterAll(() => rmSync(scratch, { recursive: true }));

example('a context has its name, its master and a default parallelism', () => [
  sc.appName,
  sc.master,
  sc.defaultParallelism,
]);
example('getOrCreate gives the running context', () => SparkContext.getOrCreate() === sc);
example(
  'a session shares the running context',
  () => SparkSession.builder().getOrCreate().sparkContext === sc,
);
example('parallelize makes a slice for each core', () =>
  sc.parallelize([5, 6, 7, 8, 9]).glom().collect(),
);
example('makeRDD cuts uneven slices', () =>
  sc.makeRDD([1, 2, 3, 4, 5, 6, 7, 8, 9, 10], 4).glom().collect(),
);
example('more slices than records leaves some empty', () => numbers(3, 7).glom().collect());
example('range steps up to its end', () => sc.range(3, 20, 4, 2).glom().collect());
example('an RDD can be defined by its partitions', () =>
  sc
    .fromPartitions([2, 3, 4], (table) => [1, 2, 3].map((n) => n * table))
    .glom()
    .collect(),
);
example('an RDD can be named', () => words().setName('firewood').name);

example('textFile gives the lines', () => sc.textFile(kiln).collect());
example('textFile splits a file by bytes', () =>
  Promise.all([1, 2, 3, 5].map((least) => sc.textFile(kiln, least).glom().collect())),
);
example('textFile reads a folder', () => sc.textFile(`${fixtures}/diary`).collect().then(sorted));
example('textFile reads a wildcard', () =>
  sc.textFile(`${fixtures}/diary/*.txt`).collect().then(sorted),
);
example('textFile reads gzip', () => sc.textFile(`${fixtures}/diary/*.gz`).collect());
example('a missing file fails the action, not the plan', () => {
  const lines = sc.textFile(`${fixtures}/absent.txt`).map((line) => line.length);
  return fails(() => lines.count(), /absent\.txt/);
});
example('wholeTextFiles pairs each path with its content', () =>
  sc
    .wholeTextFiles(`${fixtures}/diary/*.txt`)
    .map(([path, text]) => [basename(path), text])
    .collect()
    .then(sorted),
);

example('saveAsTextFile writes a file for each partition', async () => {
  await words().saveAsTextFile(`file://${scratch}/plain`);
  return [
    sorted(readdirSync(`${scratch}/plain`)),
    await sc.textFile(`${scratch}/plain/part-00001`).collect(),
  ];
});
example('saveAsTextFile refuses a path that exists', async () => {
  await words().saveAsTextFile(`${scratch}/twice`);
  return fails(() => words().saveAsTextFile(`${scratch}/twice`), /exists/);
});
for (const codec of ['gzip', 'bzip2'] as const) {
  example(`saveAsTextFile compresses with ${codec}`, async () => {
    const folder = `${scratch}/${codec}`;
    await words().saveAsTextFile(folder, codec);
    return [sorted(readdirSync(folder)), sorted(await sc.textFile(folder).collect())];
  });
}
example('an object file keeps nested records', async () => {
  await words()
    .map((word) => [word, [word.length, true]])
    .saveAsObjectFile(`${scratch}/objects`);
  return sorted(await sc.objectFile(`${scratch}/objects`).collect());
});
example('a SequenceFile keeps pairs', async () => {
  await words()
    .keyBy((word) => word.length)
    .saveAsSequenceFile(`${scratch}/sequence`);
  return sorted(await sc.sequenceFile(`${scratch}/sequence`).collect());
});
