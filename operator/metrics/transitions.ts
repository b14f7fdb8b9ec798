import { Counter, Histogram, Registry } from 'prom-client';
import type { Stored } from '../../common/kubernetes/objects.ts';
import {
  isFinal,
  stateOf,
  type ApplicationStatus,
  type SparkApplication,
} from '../api/application.ts';

const WAIT_SECONDS = [1, 2, 5, 10, 30, 60, 120, 300, 900, 3600];
const RUN_SECONDS = [10, 30, 60, 300, 900, 1800, 3600, 3 * 3600, 12 * 3600];

type Tally = Counter<'namespace'>;
type Times = Histogram<'namespace'>;

/** The API server's clock may be ahead of the operator's. */
function seconds(from: string, to = new Date().toISOString()): number {
  return Math.max(0, Date.parse(to) - Date.parse(from)) / 1000;
}

/**
 * Counts what happens to applications, under Kubeflow's names. Only a status that has been written
 * is counted, by the replica that wrote it, so a new leader counts nothing again.
 */
export class Transitions {
  readonly registry = new Registry();
  readonly #namespaces = new Set<string>();
  readonly #tallies: Tally[] = [];
  readonly #times: Times[] = [];

  readonly #created = this.#tally('spark_application_count', 'Applications created.');
  readonly #submitted = this.#tally('spark_application_submit_count', 'Driver pods created.');
  readonly #refused = this.#tally(
    'spark_application_failed_submission_count',
    'Times that an application became SUBMISSION_FAILED.',
  );
  readonly #completed = this.#tally('spark_application_success_count', 'Applications completed.');
  readonly #failed = this.#tally('spark_application_failure_count', 'Applications failed.');
  readonly #executorsLost = this.#tally('spark_executor_failure_count', 'Executors lost.');
  readonly #submitLatency = this.#time(
    'spark_application_submit_latency_seconds',
    "From an application's creation to that of its first driver pod.",
    WAIT_SECONDS,
  );
  readonly #startLatency = this.#time(
    'spark_application_start_latency_seconds',
    "From an application's creation until its first driver runs.",
    WAIT_SECONDS,
  );
  readonly #successTime = this.#time(
    'spark_application_success_execution_time_seconds',
    'How long the last attempt of a completed application took.',
    RUN_SECONDS,
  );
  readonly #failureTime = this.#time(
    'spark_application_failure_execution_time_seconds',
    'How long the last attempt of a failed application took.',
    RUN_SECONDS,
  );
  readonly #timeInState = new Histogram({
    name: 'kindling_application_state_duration_seconds',
    help: 'How long applications had been in a state when they left it.',
    labelNames: ['state'],
    buckets: [...WAIT_SECONDS, 12 * 3600],
    registers: [this.registry],
  });

  constructor(namespaces: string[]) {
    for (const namespace of namespaces) this.#startAtZero(namespace);
  }

  /** Call it once `status` has replaced that of `app`. */
  record(app: Stored<SparkApplication>, status: ApplicationStatus): void {
    const { metadata, status: before = {} } = app;
    const labels = { namespace: metadata.namespace };
    this.#startAtZero(metadata.namespace);
    const lost = (status.executors?.failed ?? 0) - (before.executors?.failed ?? 0);
    if (lost > 0) this.#executorsLost.inc(labels, lost);

    const [left, entered] = [stateOf(before), stateOf(status)];
    if (left === entered) return;
    if (left === undefined) this.#created.inc(labels);
    if (!isFinal(left)) {
      const since = before.lastStateChangeTime ?? metadata.creationTimestamp!;
      this.#timeInState.observe({ state: left ?? 'NEW' }, seconds(since));
    }

    // An edit starts the attempts again, long after the application was created.
    const isFirstRun = status.executionAttempts === 1 && metadata.generation === 1;
    const age = seconds(metadata.creationTimestamp!);
    const ended = (tally: Tally, times: Times) => {
      const { lastSubmissionAttemptTime: start, terminationTime: end } = status;
      tally.inc(labels);
      if (start && end) times.observe(labels, seconds(start, end));
    };
    switch (entered) {
      case 'SUBMITTED':
        if (isFirstRun) this.#submitLatency.observe(labels, age);
        return this.#submitted.inc(labels);
      case 'RUNNING':
        if (isFirstRun && left === 'SUBMITTED') this.#startLatency.observe(labels, age);
        return;
      case 'SUBMISSION_FAILED':
        return this.#refused.inc(labels);
      case 'COMPLETED':
        return ended(this.#completed, this.#successTime);
      case 'FAILED':
        return ended(this.#failed, this.#failureTime);
    }
  }

  /** Prometheus sees no increase in a series that begins at 1, and would miss the first failure. */
  #startAtZero(namespace: string): void {
    if (this.#namespaces.has(namespace)) return;
    this.#namespaces.add(namespace);
    for (const tally of this.#tallies) tally.inc({ namespace }, 0);
    for (const times of this.#times) times.zero({ namespace });
  }

  #tally(name: string, help: string): Tally {
    const tally = new Counter({
      name,
      help,
      labelNames: ['namespace'],
      registers: [this.registry],
    });
    this.#tallies.push(tally);
    return tally;
  }

  #time(name: string, help: string, buckets: number[]): Times {
    const registers = [this.registry];
    const times = new Histogram({ name, help, labelNames: ['namespace'], buckets, registers });
    this.#times.push(times);
    return times;
  }
}
