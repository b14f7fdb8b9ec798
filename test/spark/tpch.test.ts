import type { ChildProcess } from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';
import { readFileSync } from 'node:fs';
import { beforeAll, expect, test, vi } from 'vitest';
import { differenceOf, sparkAnswers } from '../../bench/tpch/answers.ts';
import type { Outcomes } from '../../bench/tpch/job.ts';
import { prepareSuite, type Suite } from '../../bench/tpch/suite.ts';
import { ENV } from '../../common/environment.ts';
import type { Engine } from '../../driver/jobs/engine.ts';
import { SessionState } from '../../driver/sql/session/session-state.ts';
import { askKindling } from '../sql/support/ask-kindling.ts';
import { startEngine } from '../sql/support/start-engine.ts';

const SCALE = Number(process.env.KINDLING_TPCH_SCALE ?? 1);
const NUMBERS = Array.from({ length: 22 }, (_, i) => String(i + 1));

let suite: Suite;
let answers: Outcomes;
let engine: Engine;
let session: SessionState;

const children: ChildProcess[] = [];
subscribe('child_process', (message) =>
  children.push((message as { process: ChildProcess }).process),
);

beforeAll(async () => {
  suite = await prepareSuite(SCALE);
  answers = await sparkAnswers(suite);
  const cluster = startEngine('local-cluster[2,1,2048]');
  engine = cluster.engine;
  session = new SessionState(engine);
  for (const [name, path] of Object.entries(suite.tables)) {
    await run(`CREATE TEMP VIEW ${name} AS SELECT * FROM parquet.\`${path}\``);
    await run(`SELECT * FROM ${name} LIMIT 0`);
  }
  return cluster.stop;
});

async function run(sql: string) {
  const answer = await askKindling(session, { sql, settings: {} }, 'exchanges');
  if ('error' in answer) throw new Error(answer.message);
  return answer;
}

/** Gives the number of tasks that the query took. */
async function expectSparksAnswer(number: string, onLaunch?: (nth: number, on: string) => void) {
  let launches = 0;
  const send = engine.cluster.send.bind(engine.cluster);
  const spy = vi.spyOn(engine.cluster, 'send').mockImplementation((executor, message) => {
    send(executor, message);
    if (message.type !== 'launch') return;
    launches++;
    onLaunch?.(launches, executor);
  });
  const { columns, rows } = await run(suite.queries[number]!).finally(() => spy.mockRestore());
  expect(columns.map(([name, type]) => [name, type])).toEqual(answers[number]!.columns);
  expect(differenceOf(number, rows, answers[number]!.rows)).toBeUndefined();
  return launches;
}

function kill(executor: string): void {
  const running = children.filter((child) => child.exitCode === null && !child.signalCode);
  const victim = running.find(({ pid }) =>
    readFileSync(`/proc/${pid}/environ`, 'latin1').includes(`${ENV.executorId}=${executor}\0`),
  );
  process.kill(-victim!.pid!, 'SIGKILL');
}

test.each(NUMBERS)("TPC-H query %s gives Spark's answer, also when an executor dies", async (n) => {
  await vi.waitUntil(() => engine.scheduler.slots.executors.size === 2, { timeout: 90_000 });
  const tasks = await expectSparksAnswer(n);
  expect(tasks).toBeGreaterThan(1);

  // Two thirds of the way, the executor has both a task to run and exchanges to lose.
  let victim: string | undefined;
  await expectSparksAnswer(n, (nth, executor) => {
    if (nth === Math.ceil((2 * tasks) / 3)) kill((victim = executor));
  });
  expect(victim).toBeDefined();
  expect(engine.scheduler.slots.executors.has(victim!)).toBe(false);
});
