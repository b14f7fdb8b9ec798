import type { RawSettings } from '../../common/settings/setting.ts';

/** What a backend is told when it is made. */
export interface BackendContext {
  appId: string;
  token: string;
  settings: RawSettings;
  /** The `host:port` that executors dial. */
  driverAddress: string;
  cores: number;
  /** The bytes that one executor must stay within, before a pod's overhead. */
  memory: number;
  /** Called at most once for an executor that ended, or failed to start, without `remove`. */
  onExit(executorId: string, exit: ExecutorExit): void;
}

export interface ExecutorExit {
  /** A phrase for the user, such as "was OOMKilled at its memory limit of 1408Mi". */
  reason: string;
  /**
   * Who is to blame. `application` counts against the failure budget. `platform` (preemption,
   * eviction, a deleted pod, a quota refusal) is replaced with back-off but never counts.
   */
  fault: 'application' | 'platform';
}

/** How far the application has come. Counts are totals since the driver started. */
export interface ApplicationProgress {
  jobs: { running: number; succeeded: number; failed: number };
  tasks: { total: number; running: number; succeeded: number; failed: number };
}

/**
 * Adds and removes executors, and does nothing else. How many there should be, batches, back-off
 * and the failure budget are the allocator's business.
 */
export interface Backend {
  /** How long an executor may take to dial the driver, unless the backend watches that itself. */
  readonly startTimeout?: number;
  /** How many executor pods are in each state, if executors are pods. */
  readonly podCounts?: Record<string, number>;
  /** Starts an executor. A failure to start is reported through `onExit`. */
  add(executorId: string): void;
  /** Ends an executor, even a frozen or unreachable one. `silence` says how it stopped answering. */
  remove(executorId: string, silence?: string): void;
  /** Hears of every change in progress, so it must be cheap. */
  report?(progress: ApplicationProgress): void;
  /** Ends every executor, and resolves when nothing of them is left. */
  stop(): Promise<void>;
}
