import { KindlingError } from '../../common/errors.ts';
import { engineSettings } from '../../common/settings/engine.ts';
import type { RawSettings } from '../../common/settings/setting.ts';
import type { ExecutorExit } from './backend.ts';
import type { ClusterShape } from './master.ts';

const FIRST_BACK_OFF_MS = 100;
const LONGEST_BACK_OFF_MS = 30_000;

/** What the scheduler has to do, and what it would lose with each executor. */
export interface Load {
  pendingTasks: number;
  runningTasks: number;
  /** Nothing for an executor that is busy or has not joined. */
  idleness(executorId: string): Idleness | undefined;
}

export interface Idleness {
  since: number;
  holdsShuffle: boolean;
  holdsCache: boolean;
}

/** Decides how many executors there should be. Like the scheduler, it has no I/O and no clock. */
export class Allocator {
  readonly #options: ReturnType<typeof readOptions>;
  /** Those that count towards the target, and whether each has joined. */
  readonly #members = new Map<string, boolean>();
  #target: number;
  /** The initial executors get as long as any idle one to be given work. */
  #keepInitialUntil: number | undefined;
  #lastId = 0;
  #nextBatchAt = -Infinity;
  #nextRoundAt = Infinity;
  #roundSize = 1;
  #failures = 0;
  #backOff = 0;
  /** The last id given out before the latest exit. */
  #lastIdAtExit = 0;

  constructor(shape: ClusterShape, settings: RawSettings) {
    this.#options = readOptions(shape, settings);
    this.#target = this.#options.initial;
  }

  get target(): number {
    return this.#target;
  }

  /** The executors to start and to end now. */
  plan(load: Load, now: number): { add: string[]; remove: string[] } {
    if (this.#options.dynamic) this.#followBacklog(load, now);
    return { remove: this.#shrink(load, now), add: this.#grow(now) };
  }

  onJoined(id: string): void {
    if (this.#members.has(id)) this.#members.set(id, true);
  }

  /** A draining executor is replaced while it still hands its data over. */
  onDraining(id: string): void {
    this.#members.delete(id);
  }

  /** Gives an error once the failure budget is spent. */
  onExit(id: string, { reason, fault }: ExecutorExit, now: number): KindlingError | undefined {
    if (!this.#members.delete(id)) return undefined;
    this.#backOff = Math.min(2 * this.#backOff || FIRST_BACK_OFF_MS, LONGEST_BACK_OFF_MS);
    this.#nextBatchAt = Math.max(this.#nextBatchAt, now + this.#backOff);
    this.#lastIdAtExit = this.#lastId;
    const budget = this.#options.maxFailures ?? Math.max(3, 2 * this.#target);
    if (fault === 'platform' || ++this.#failures < budget) return undefined;
    return new KindlingError(
      `${this.#failures} executors failed with no task succeeding in between (spark.executor.maxNumFailures). The last, executor ${id}, ${reason}.`,
    );
  }

  onTaskSucceeded(id: string): void {
    this.#failures = 0;
    // An old executor's success says nothing about whether new ones can start.
    if (Number(id) > this.#lastIdAtExit) this.#backOff = 0;
  }

  #followBacklog({ pendingTasks, runningTasks }: Load, now: number): void {
    const { least, most, cores, backlogTimeout, idleTimeout } = this.#options;
    this.#keepInitialUntil ??= now + idleTimeout;
    if (pendingTasks + runningTasks === 0 && now < this.#keepInitialUntil) return;
    this.#keepInitialUntil = now;
    const useful = Math.ceil((pendingTasks + runningTasks) / cores);
    if (pendingTasks === 0) {
      this.#nextRoundAt = Infinity;
      this.#roundSize = 1;
    } else if (now >= this.#nextRoundAt) {
      this.#target = Math.max(this.#target, this.#members.size) + this.#roundSize;
      this.#roundSize = Math.min(2 * this.#roundSize, most);
      this.#nextRoundAt = now + backlogTimeout;
    } else {
      this.#nextRoundAt = Math.min(this.#nextRoundAt, now + backlogTimeout);
    }
    this.#target = Math.max(least, Math.min(this.#target, useful, most));
  }

  #grow(now: number): string[] {
    const count = Math.min(this.#target - this.#members.size, this.#options.batchSize);
    if (count <= 0 || now < this.#nextBatchAt) return [];
    this.#nextBatchAt = now + this.#options.batchDelay;
    const ids = Array.from({ length: count }, () => String(++this.#lastId));
    for (const id of ids) this.#members.set(id, false);
    return ids;
  }

  #shrink(load: Load, now: number): string[] {
    const surplus = this.#members.size - this.#target;
    if (surplus <= 0) return [];
    const ids = [...this.#members]
      .filter(([id, joined]) => !joined || this.#hasExpired(load.idleness(id), now))
      .map(([id]) => id)
      .slice(-surplus);
    for (const id of ids) this.#members.delete(id);
    return ids;
  }

  #hasExpired(idleness: Idleness | undefined, now: number): boolean {
    if (!idleness) return false;
    const { idleTimeout, shuffleTimeout, cacheTimeout } = this.#options;
    const { since, holdsShuffle, holdsCache } = idleness;
    const forData = Math.max(holdsShuffle ? shuffleTimeout : 0, holdsCache ? cacheTimeout : 0);
    return now - since >= Math.max(idleTimeout, forData);
  }
}

function readOptions({ kind, executors, cores }: ClusterShape, settings: RawSettings) {
  const dynamic = kind !== 'local' && engineSettings.dynamicAllocation.read(settings);
  const least = engineSettings.minExecutors.read(settings);
  // On one machine the master's count is all that there is room for.
  const most = Math.min(
    engineSettings.maxExecutors.read(settings),
    kind === 'k8s' ? Infinity : executors,
  );
  const asked = engineSettings.executorInstances.key in settings ? executors : 0;
  const initial = Math.max(least, engineSettings.initialExecutors.read(settings) ?? asked);
  if (dynamic && least > most) {
    throw new KindlingError(
      `spark.dynamicAllocation.minExecutors is ${least}, but at most ${most} executors are allowed.`,
    );
  }
  if (!dynamic && executors === 0) {
    throw new KindlingError(
      'spark.executor.instances is 0, so no task could run. Raise it, or enable dynamic allocation.',
    );
  }
  return {
    dynamic,
    least,
    most,
    cores,
    initial: dynamic ? Math.min(initial, most) : executors,
    maxFailures: engineSettings.maxExecutorFailures.read(settings),
    batchSize: engineSettings.allocationBatchSize.read(settings),
    batchDelay: engineSettings.allocationBatchDelay.read(settings),
    backlogTimeout: engineSettings.backlogTimeout.read(settings),
    idleTimeout: engineSettings.executorIdleTimeout.read(settings),
    shuffleTimeout: engineSettings.shuffleTrackingTimeout.read(settings) ?? Infinity,
    cacheTimeout: engineSettings.cachedExecutorIdleTimeout.read(settings) ?? Infinity,
  };
}
