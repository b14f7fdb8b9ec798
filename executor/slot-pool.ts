import { join } from 'node:path';
import type { MemoryPlan } from '../common/executor-memory.ts';
import { answer } from '../common/protocol/connection.ts';
import type {
  Releasable,
  SlotConfig,
  SlotRequest,
  TaskOutcome,
} from '../common/protocol/messages.ts';
import type { Task } from '../common/protocol/plan.ts';
import type { TaskMetrics } from '../common/protocol/task-metrics.ts';
import { blockKey } from './layout.ts';
import { SlotProcess } from './slot-process.ts';

/** A cancelled task often ends by itself within this, which spares its slot's warm code. */
const KILL_GRACE_MS = 200;

const REMEMBERED_BLOCKS = 4096;

export interface SlotHost {
  config: Omit<SlotConfig, 'scratch'>;
  serve(request: SlotRequest): Promise<Uint8Array | undefined>;
  /** A task whose process died has no metrics. */
  onTaskEnded(task: Task, outcome: TaskOutcome, metrics: TaskMetrics | undefined): void;
}

interface Slot {
  process: SlotProcess;
  task?: Task;
  /** Set once the task is to be killed, or the process must not take another. */
  doomed?: 'cancelled' | 'spent';
  frozenSince?: number;
  /** The cached blocks that it has read, and may therefore hold decoded. */
  blocks: Set<string>;
}

/** An executor's slots. A slot that dies costs its task, and is replaced when next needed. */
export class SlotPool {
  readonly #memory: MemoryPlan;
  readonly #slots = new Set<Slot>();
  #host: SlotHost | undefined;
  #slotsConfigured = 0;

  /** Starts the processes at once, so that they boot while the executor dials the driver. */
  constructor(size: number, memory: MemoryPlan) {
    this.#memory = memory;
    for (let i = 0; i < size; i++) this.#spawn();
  }

  /** How many slots are running a task. */
  get busy(): number {
    return [...this.#slots].filter((slot) => slot.task).length;
  }

  attach(host: SlotHost): void {
    this.#host = host;
    for (const slot of this.#slots) this.#configure(slot, host);
  }

  /** The driver sends no more tasks than there are slots. */
  launch(task: Task): void {
    const blocks = task.parts
      .filter((part) => part.cache || part.source?.kind === 'cached')
      .map(blockKey);
    const idle = [...this.#slots].filter((slot) => !slot.task && !slot.doomed);
    const slot =
      idle.find((slot) => blocks.some((key) => slot.blocks.has(key))) ?? idle[0] ?? this.#spawn();
    if (slot.blocks.size > REMEMBERED_BLOCKS) slot.blocks.clear();
    for (const key of blocks) slot.blocks.add(key);
    slot.task = task;
    slot.process.connection.send({ type: 'launch', task });
  }

  kill(attemptId: number): void {
    const slot = [...this.#slots].find(({ task }) => task?.attemptId === attemptId);
    if (!slot) return;
    setTimeout(() => {
      if (slot.task?.attemptId !== attemptId) return;
      slot.doomed = 'cancelled';
      slot.process.kill('The task was cancelled.');
    }, KILL_GRACE_MS);
  }

  release(what: Releasable): void {
    for (const slot of this.#slots) slot.process.connection.send({ type: 'release', what });
  }

  killFrozen(timeout: number): void {
    for (const slot of this.#slots) {
      slot.frozenSince = slot.process.isFrozen()
        ? (slot.frozenSince ?? performance.now())
        : undefined;
      if (performance.now() - (slot.frozenSince ?? Infinity) < timeout) continue;
      slot.doomed ??= 'spent';
      slot.process.kill(`The task's process was frozen for ${timeout} ms (spark.network.timeout).`);
    }
  }

  async stop(): Promise<void> {
    this.#host = undefined;
    const processes = [...this.#slots].map((slot) => slot.process);
    for (const process of processes) process.kill('The executor stopped.');
    await Promise.all(processes.map((process) => process.ended));
  }

  #spawn(): Slot {
    const slot: Slot = { process: new SlotProcess(this.#memory), blocks: new Set() };
    this.#slots.add(slot);
    if (this.#host) this.#configure(slot, this.#host);
    void slot.process.ended.then((outcome) => {
      this.#slots.delete(slot);
      this.#finish(slot, slot.doomed === 'cancelled' ? { kind: 'killed' } : outcome);
    });
    return slot;
  }

  #configure(slot: Slot, { config, serve }: SlotHost): void {
    const { connection } = slot.process;
    slot.process.configure({
      ...config,
      scratch: join(config.folder, `slot-${this.#slotsConfigured++}`),
    });
    connection.onMessage = async (message) => {
      if (message.type === 'request') return connection.send(await answer(message, serve));
      if (message.spent) {
        slot.doomed = 'spent';
        slot.process.kill('The slot was replaced.');
      }
      this.#finish(slot, message.outcome, message.metrics);
    };
  }

  #finish(slot: Slot, outcome: TaskOutcome, metrics?: TaskMetrics): void {
    const { task } = slot;
    slot.task = undefined;
    if (task) this.#host?.onTaskEnded(task, outcome, metrics);
  }
}
