/** An application that exists only as events, served as a driver would serve it. */
import { noMetrics, type TaskMetrics } from '../../../common/protocol/task-metrics.ts';
import type { SparkEvent, StageInfo } from '../../../driver/events/events.ts';
import { startUiServer } from '../../../driver/ui/server.ts';
import { ApplicationStatus } from '../../../driver/ui/status/application-status.ts';
import { limitsFrom } from '../../../driver/ui/status/limits.ts';

const START = Date.UTC(2026, 0, 31, 9, 30);
const EXECUTORS = 8;
const CORES = 4;

type Cost = Partial<TaskMetrics> & { runTime: number };

/** Its one job has one stage, whose tasks go to whichever core is free first. */
export async function serveStage(tasks: number, costOf: (partition: number) => Cost) {
  const status = new ApplicationStatus(limitsFrom({}));
  for (const event of eventsOf(tasks, costOf)) status.onEvent(event);
  return startUiServer({
    host: '127.0.0.1',
    port: 0,
    tries: 1,
    applications: {
      list: async () => [status.summary!],
      open: async (id) => (id === status.summary!.id ? status : undefined),
    },
  });
}

function eventsOf(tasks: number, costOf: (partition: number) => Cost): SparkEvent[] {
  const name = 'count at big.ts:3:9';
  const stage: StageInfo = { stageId: 0, attempt: 0, name, tasks, parentIds: [], rdds: [] };
  const application = { appId: 'big', name: 'big', user: 'ada', version: '0.1.0' };
  const executor = { host: 'node', port: 1, cores: CORES, memoryBytes: 2 ** 32, cacheBytes: 0 };
  const events: SparkEvent[] = [{ type: 'applicationStart', time: START, ...application }];
  for (let id = 1; id <= EXECUTORS; id++) {
    events.push({ type: 'executorAdded', time: START, executorId: String(id), ...executor });
  }
  events.push(
    { type: 'jobStart', time: START, jobId: 0, name, stages: [stage] },
    { type: 'stageSubmitted', time: START, stage },
  );

  const freeAt = new Array<number>(EXECUTORS * CORES).fill(START);
  for (let partition = 0; partition < tasks; partition++) {
    const launchTime = Math.min(...freeAt);
    const core = freeAt.indexOf(launchTime);
    const metrics = { ...noMetrics(), ...costOf(partition) };
    const time = launchTime + metrics.runTime;
    freeAt[core] = time;
    const task = {
      taskId: partition,
      stageId: 0,
      stageAttempt: 0,
      partition,
      attempt: 0,
      executorId: String(1 + Math.floor(core / CORES)),
      host: executor.host,
      launchTime,
      speculative: false,
    };
    events.push(
      { type: 'taskStart', time: launchTime, task },
      { type: 'taskEnd', time, task, writesShuffle: false, ending: { kind: 'succeeded' }, metrics },
    );
  }

  const end = Math.max(...freeAt);
  events.push(
    { type: 'stageCompleted', time: end, stage, submissionTime: START },
    { type: 'jobEnd', time: end, jobId: 0 },
    { type: 'applicationEnd', time: end },
  );
  return events.sort((a, b) => a.time - b.time);
}
