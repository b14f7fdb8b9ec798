import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SparkSession } from 'kindling';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { installSpark } from '../../bench/spark-install.ts';
import { localFileSystem } from '../../common/storage/local.ts';
import { History } from '../../driver/history/history.ts';
import { startUiServer, type UiServer } from '../../driver/ui/server.ts';
import { runEventfully } from '../driver/history/eventful-run.ts';
import { failStream, startCounting } from '../driver/history/streaming-run.ts';
import { askSpark } from './ask-spark.ts';

const APP_ID = 'app-eventful';
const STREAMS_ID = 'app-streams';
const folder = mkdtempSync(join(tmpdir(), 'kindling-history-'));
const logs = join(folder, 'logs');
let ours: UiServer;
let theirs: Awaited<ReturnType<typeof startSparkHistory>>;
let sparkAppId: string;
let runId: string;

async function startSparkHistory() {
  const { sparkHome } = await installSpark();
  const properties = join(folder, 'history.properties');
  writeFileSync(properties, `spark.history.fs.logDirectory ${logs}\nspark.history.ui.port 0\n`);
  const server = spawn(
    join(sparkHome, 'bin/spark-class'),
    ['org.apache.spark.deploy.history.HistoryServer', '--properties-file', properties],
    { cwd: folder, env: { ...process.env, SPARK_HOME: sparkHome, SPARK_LOCAL_IP: '127.0.0.1' } },
  );
  let output = '';
  for (const stream of [server.stdout, server.stderr])
    stream.on('data', (text) => (output += text));
  const started = () => /Bound HistoryServer to 127.0.0.1.*:(\d+)/.exec(output)?.[1];
  const port = await vi.waitUntil(started, { timeout: 200_000, interval: 200 }).catch(() => {
    server.kill('SIGKILL');
    throw new Error(`Spark's History Server did not start:\n${output}`);
  });
  return {
    url: `http://127.0.0.1:${port}`,
    output: () => output,
    stop: () => (server.kill('SIGKILL'), once(server, 'exit')),
  };
}

type Json = Record<string, unknown>;

async function get(server: { url: string }, path: string): Promise<Json[]> {
  const response = await fetch(`${server.url}/api/v1/applications${path}`);
  if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
  return (await response.json()) as Json[];
}

/** Spark lists a stage again when a later job skips it. We count it only in that job. */
const isReuse = ({ status, attemptId }: Json) => status === 'SKIPPED' && attemptId !== 0;

/** Gives Spark's answer, once ours has been found the same in `fields`. */
async function compare(route: string, fields: string, id = APP_ID): Promise<Json[]> {
  const picked = async (server: { url: string }) => {
    const rows = await get(server, `/${id}/${route}`);
    const pick = (row: Json) =>
      fields
        .split(/\s+/)
        .map((key) => [key, Array.isArray(row[key]) ? row[key].toSorted() : row[key]]);
    return rows
      .filter((row) => !isReuse(row))
      .map((row) => Object.fromEntries(pick(row)))
      .sort((a, b) => JSON.stringify(a).localeCompare(JSON.stringify(b)));
  };
  const expected = await picked(theirs);
  expect(await picked(ours), route).toEqual(expected);
  return expected;
}

/** A query that counts, drops a late row and idles, and one that fails. */
async function logStreams(): Promise<void> {
  const spark = SparkSession.builder()
    .master('local[1]')
    .config({
      'spark.app.id': STREAMS_ID,
      'spark.eventLog.dir': logs,
      'spark.sql.streaming.noDataProgressEventInterval': '10ms',
      'spark.log.level': 'error',
      'spark.ui.enabled': false,
    })
    .getOrCreate();
  try {
    const { query, view } = await startCounting(spark);
    runId = query.runId;
    for (const age of [60, 0, 600]) await view(age);
    await new Promise((onQueryIdle) => spark.streams.addListener({ onQueryIdle }));
    await failStream(spark, 'no such luck');
  } finally {
    await spark.stop();
  }
}

beforeAll(async () => {
  const spark = SparkSession.builder()
    .master('local-cluster[1,1,1024]')
    .config({
      'spark.app.id': APP_ID,
      'spark.eventLog.dir': logs,
      'spark.eventLog.rolling.maxFileSize': '10k',
      'spark.kindling.eventLog.heartbeatInterval': '20ms',
      'spark.log.level': 'error',
      'spark.ui.enabled': false,
    })
    .getOrCreate();
  await runEventfully(spark, folder).finally(() => spark.stop());
  await logStreams();
  sparkAppId = await askSpark<string>('history.py', folder, { logs });

  const applications = new History(localFileSystem, logs, {});
  ours = await startUiServer({
    host: '127.0.0.1',
    port: 0,
    tries: 1,
    applications,
    kind: 'history',
  });
  theirs = await startSparkHistory();
  await vi.waitUntil(async () => (await get(theirs, '')).length === 3, {
    timeout: 120_000,
    interval: 200,
  });
});

afterAll(async () => {
  await ours?.close();
  await theirs?.stop();
  rmSync(folder, { recursive: true, force: true });
});

const JOB_FIELDS = `jobId name status stageIds submissionTime completionTime numTasks numActiveTasks
  numCompletedTasks numSkippedTasks numFailedTasks numKilledTasks numCompletedIndices
  numActiveStages numCompletedStages numSkippedStages numFailedStages`;

const STAGE_FIELDS = `stageId attemptId name status numTasks numActiveTasks numCompleteTasks
  numFailedTasks numKilledTasks submissionTime completionTime executorRunTime inputBytes
  outputBytes shuffleReadBytes shuffleWriteBytes shuffleWriteRecords diskBytesSpilled`;

test('Spark lists the application as we do', async () => {
  const [mine, spark] = await Promise.all([get(ours, `/${APP_ID}`), get(theirs, `/${APP_ID}`)]);
  const { id, name, attempts } = spark as unknown as Json;
  const [{ startTime, endTime, sparkUser, completed }] = attempts as [Json];
  expect(completed).toBe(true);
  expect(mine).toMatchObject({
    id,
    name,
    attempts: [{ startTime, endTime, sparkUser, completed }],
  });
});

test('Spark shows the same jobs', async () => {
  const jobs = await compare('jobs', JOB_FIELDS);
  expect(jobs).toContainEqual(expect.objectContaining({ numSkippedStages: 1, numSkippedTasks: 3 }));
  expect(jobs).toContainEqual(expect.objectContaining({ status: 'SUCCEEDED', numFailedTasks: 1 }));
  expect(jobs).toContainEqual(expect.objectContaining({ status: 'FAILED', numFailedTasks: 4 }));
});

test('Spark shows the same stages and tasks', async () => {
  const stages = await compare('stages', STAGE_FIELDS);
  expect(stages).toContainEqual(expect.objectContaining({ attemptId: 1, status: 'COMPLETE' }));
  for (const { stageId, attemptId } of stages) {
    const fields = 'taskId partitionId attempt status executorId launchTime duration';
    await compare(`stages/${stageId}/${attemptId}/taskList`, fields);
  }
});

test('Spark shows the same executors, cache and queries', async () => {
  const fields = 'id isActive totalCores completedTasks failedTasks removeReason maxMemory';
  const executors = await compare('allexecutors', fields);
  expect(executors.map(({ isActive }) => isActive)).toEqual([false, true]);
  const cached = await compare('storage/rdd', 'id name numCachedPartitions memoryUsed diskUsed');
  expect(cached).toMatchObject([{ name: 'kept', numCachedPartitions: 2 }]);
  const queries = await compare('sql', 'id status description successJobIds failedJobIds');
  expect(queries.map(({ status }) => status)).toEqual(['COMPLETED', 'FAILED']);
  expect((await get(theirs, `/${APP_ID}/sql`))[0]!.planDescription).toContain('Aggregate');
});

test('Spark shows the streaming queries', async () => {
  const pages = `${theirs.url}/history/${STREAMS_ID}/StreamingQuery/`;
  const list = await (await fetch(pages)).text();
  for (const text of ['views', runId, 'FINISHED', 'FAILED', 'RangeError: no such luck']) {
    expect(list).toContain(text);
  }
  const { total } = (await get(ours, `/${STREAMS_ID}/streams`)).at(-1) as { total: Json };
  const statistics = await (await fetch(`${pages}statistics/?id=${runId}`)).text();
  expect(statistics).toContain(`<strong>${total.batches}</strong> completed batches`);
  for (const chart of ['Input Rate', 'Global Watermark Gap', 'Total State Rows']) {
    expect(statistics).toContain(chart);
  }
  await compare('sql', 'id status description successJobIds', STREAMS_ID);
});

test("Spark's pages open, and it complains of no event", async () => {
  const pages = 'jobs/ jobs/job/?id=1 stages/ stages/stage/?id=0&attempt=0 storage/ environment/';
  for (const page of [...pages.split(' '), 'executors/', 'SQL/', 'SQL/execution/?id=0']) {
    const response = await fetch(`${theirs.url}/history/${APP_ID}/${page}`);
    expect(response.status, page).toBe(200);
  }
  expect(theirs.output()).not.toMatch(/(WARN|ERROR) (Replay|FsHistory|AppStatus|SQLAppStatus)/);
});

test('we show the jobs and stages of a log that Spark wrote', async () => {
  const jobs = await compare('jobs', JOB_FIELDS, sparkAppId);
  expect(jobs.map(({ status }) => status)).toEqual([
    'SUCCEEDED',
    'SUCCEEDED',
    'FAILED',
    'SUCCEEDED',
  ]);
  await compare('stages', STAGE_FIELDS, sparkAppId);
});

test('we show the streaming query of a log that Spark wrote', async () => {
  expect(await get(ours, `/${sparkAppId}/streams`)).toMatchObject([
    { name: 'ticks', status: 'STOPPED', total: { batches: 1, inputRows: 3, stateRows: 3 } },
  ]);
});
