import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { SparkSession } from 'kindling';
import { expect, test } from 'vitest';
import { entryPoint } from '../../../common/installation.ts';
import { contextForFile, contextForTest, until } from '../../support/context.ts';

const { sc } = contextForFile('local[2,2]', { 'spark.ui.port': 0, 'spark.db.password': 'hunter2' });

async function get(path: string) {
  const response = await fetch(
    `${await sc.uiWebUrl}/api/v1/applications/${sc.applicationId}/${path}`,
  );
  expect(response.status).toBe(200);
  return response.json();
}

test('a shuffle, its reuse and cached data are shown', async () => {
  const sums = sc
    .range(0, 100, 1, 3)
    .map((n): [number, number] => [n % 5, n])
    .reduceByKey((a, b) => a + b, 2);
  await sums.count();
  await sums.setName('sums').cache().count();

  const [second, first] = await get('jobs');
  expect(first).toMatchObject({ status: 'SUCCEEDED', numTasks: 5, numCompletedTasks: 5 });
  expect(second).toMatchObject({ numCompletedTasks: 2, numSkippedTasks: 3, numSkippedStages: 1 });
  const [map, reduce] = (await get(`jobs/${first.jobId}/graph`)).stages;
  expect(map).toMatchObject({ shuffleWriteRecords: 15, numCompleteTasks: 3 });
  expect(reduce.shuffleReadBytes).toBeGreaterThan(0);
  expect(await get('storage/rdd')).toMatchObject([{ name: 'sums', numCachedPartitions: 2 }]);
  expect(await get('executors')).toMatchObject([{ totalCores: 2, rddBlocks: 2 }]);
});

test('a failure has its line, and its retry is pointed out', async () => {
  const failing = sc.range(0, 1, 1, 1).map(() => {
    throw new RangeError('<b>out</b>');
  });
  await expect(failing.count()).rejects.toThrow('out');
  const [job] = await get('jobs?status=failed');
  expect(job.numFailedTasks).toBe(2);
  expect(job.failure.source.file).toContain('live.test.ts');
  const { stage, findings } = await get(`stages/${job.stageIds[0]}/0/analysis`);
  expect(stage).toMatchObject({ status: 'FAILED', failure: { message: '<b>out</b>' } });
  expect(findings).toMatchObject([{ kind: 'retries' }]);
});

test('a query has fragments with their rows', async () => {
  const spark = SparkSession.builder().getOrCreate();
  const text = 'SELECT id % 7 AS n, count(*) FROM range(0, 1000) GROUP BY 1';
  await (await spark.sql(text)).collect();
  const query = (await get('sql')).at(-1);
  expect(query).toMatchObject({ status: 'COMPLETED', text });
  expect(query.fragments.at(-1).rows).toBe(7);
});

test('a running task is shown, and then that it was cancelled', async () => {
  const endless = sc
    .range(0, 1, 1, 1)
    .foreachPartition(() => new Promise(() => setInterval(() => {}, 1000)));
  const outcome = expect(endless).rejects.toThrow();
  await until(async () => (await get('jobs?status=running'))[0]?.numActiveTasks === 1);
  expect(await get('overview')).toMatchObject({ state: 'running', jobs: { running: 1 } });
  sc.cancelAllJobs();
  await outcome;
  await until(async () => (await get('jobs'))[0].numKilledTasks === 1);
});

test('settings are shown without their secrets', async () => {
  const settings = Object.fromEntries((await get('environment')).sparkProperties);
  expect(settings['spark.master']).toBe('local[2,2]');
  expect(settings['spark.db.password']).toContain('redacted');
});

test('a job runs without a UI when that is disabled or has no port', async () => {
  const { port } = new URL((await sc.uiWebUrl)!);
  const taken = { 'spark.ui.port': port, 'spark.port.maxRetries': 0 };
  for (const settings of [{ 'spark.ui.enabled': false }, taken]) {
    const other = contextForTest('local[1]', settings).sc;
    expect(await other.uiWebUrl).toBeUndefined();
    expect(await other.range(3).count()).toBe(3);
  }
});

test('an open connection does not keep a finished program alive', async () => {
  const program = `
    import { connect } from 'node:net';
    import { SparkConf, SparkContext } from ${JSON.stringify(entryPoint('index'))};
    const conf = new SparkConf().setAll({ 'spark.ui.port': 0, 'spark.log.level': 'info' });
    const url = new URL(await new SparkContext(conf.setMaster('local[1]')).uiWebUrl);
    connect(url.port, url.hostname).unref().on('error', () => {});
    console.log((await fetch(url + 'api/v1/version')).status);`;
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [
    '--input-type=module',
    '--eval',
    program,
  ]);
  expect(stdout).toBe('200\n');
  expect(stderr).toContain('The web UI is at http://127.0.0.1:');
});
