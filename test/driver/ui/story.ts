import { noMetrics } from '../../../common/protocol/task-metrics.ts';
import type {
  EventOf,
  EventType,
  StageInfo,
  TaskEnding,
  TaskInfo,
  TaskMetrics,
} from '../../../driver/events/events.ts';
import { APPLICATION_ROUTES } from '../../../driver/ui/api/application-routes.ts';
import type { ApplicationRoutes } from '../../../driver/ui/api/views.ts';
import { ApplicationStatus } from '../../../driver/ui/status/application-status.ts';
import { type Limits, limitsFrom } from '../../../driver/ui/status/limits.ts';

export const START = Date.UTC(2026, 0, 31, 9, 30);
export const MIB = 2 ** 20;

export const stage = (stageId: number, tasks: number, more: Partial<StageInfo> = {}) => ({
  stageId,
  attempt: 0,
  name: `count at job.ts:${stageId}:1`,
  tasks,
  parentIds: [],
  rdds: [],
  ...more,
});

export const thrown = (message: string): TaskEnding => ({
  kind: 'failed',
  failure: { name: 'TypeError', message },
});

interface TaskOptions extends Partial<TaskMetrics> {
  ending?: TaskEnding;
  attempt?: number;
  executorId?: string;
}

/** Tells an application's events to a status, on a clock of its own. */
export class Story {
  readonly status: ApplicationStatus;
  readonly events: EventOf<EventType>[] = [];
  time = START;
  #nextTaskId = 0;

  constructor({
    cores = 1,
    id = 'app-1',
    ...limits
  }: Partial<Limits> & { cores?: number; id?: string } = {}) {
    this.status = new ApplicationStatus({ ...limitsFrom({}), ...limits });
    this.post('applicationStart', { appId: id, name: 'story', user: 'ada', version: '1.0' });
    this.addExecutor('1', cores);
  }

  post<Type extends EventType>(type: Type, payload: Omit<EventOf<Type>, 'type' | 'time'>): void {
    const event = { type, time: this.time, ...payload };
    this.events.push(event);
    this.status.onEvent(event);
  }

  addExecutor(executorId: string, cores: number): void {
    const memory = { memoryBytes: 100 * MIB, cacheBytes: 10 * MIB };
    this.post('executorAdded', { executorId, host: 'node', port: 7000, cores, ...memory });
  }

  launch(info: StageInfo, partition: number, { attempt = 0, executorId = '1' }: TaskOptions = {}) {
    const task: TaskInfo = {
      taskId: this.#nextTaskId++,
      stageId: info.stageId,
      stageAttempt: info.attempt,
      partition,
      attempt,
      executorId,
      host: 'node',
      launchTime: this.time,
      speculative: false,
    };
    this.post('taskStart', { task });
    return task;
  }

  finish(task: TaskInfo, { ending = { kind: 'succeeded' }, ...figures }: TaskOptions = {}): void {
    const metrics = { ...noMetrics(), runTime: this.time - task.launchTime, ...figures };
    this.post('taskEnd', { task, ending, metrics, writesShuffle: metrics.shuffleWriteBytes > 0 });
  }

  task(info: StageInfo, partition: number, duration: number, options?: TaskOptions): void {
    const task = this.launch(info, partition, options);
    this.time += duration;
    this.finish(task, options);
  }

  /** By default its tasks run one after another, for 10 ms each. */
  runStage(
    info: StageInfo,
    runPartition = (partition: number) => this.task(info, partition, 10),
    failureReason?: string,
  ): void {
    const submissionTime = this.time;
    this.post('stageSubmitted', { stage: info });
    for (let partition = 0; partition < info.tasks; partition++) runPartition(partition);
    this.post('stageCompleted', { stage: info, submissionTime, failureReason });
  }

  /** A job of one stage, which has the stage's id. */
  runJob(info: StageInfo, runPartition?: (partition: number) => void): void {
    this.post('jobStart', { jobId: info.stageId, name: info.name, stages: [info] });
    this.runStage(info, runPartition);
    this.post('jobEnd', { jobId: info.stageId });
  }

  /** `ids` fill the route's path in order. */
  get<Path extends keyof ApplicationRoutes>(
    path: Path,
    ids: (number | string)[] = [],
    query: Record<string, string | string[]> = {},
  ): ApplicationRoutes[Path] {
    const names = Array.from(path.matchAll(/:(\w+)/g), ([, name]) => name);
    const params = Object.fromEntries(names.map((name, index) => [name, String(ids[index])]));
    const { status } = this;
    return APPLICATION_ROUTES[path]({ status, summary: status.summary!, params, query });
  }
}
