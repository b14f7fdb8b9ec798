import { type ChildProcess, spawn } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import type { Duplex } from 'node:stream';
import { ENV } from '../common/environment.ts';
import { MB, megabytes, type MemoryPlan } from '../common/executor-memory.ts';
import { entryPoint } from '../common/installation.ts';
import { Connection } from '../common/protocol/connection.ts';
import type {
  ExecutorToSlot,
  SlotConfig,
  SlotToExecutor,
  TaskOutcome,
} from '../common/protocol/messages.ts';
import { killTree } from './process-tree.ts';

/** Deep lineages nest generators. This stays within the 8 MB that a main thread usually gets. */
const STACK_KB = 6000;

/** The executor's handle on one slot's process. */
export class SlotProcess {
  readonly connection: Connection<SlotToExecutor, ExecutorToSlot>;
  /** Resolves, once the process and its files are gone, to the outcome of a task that it was running. */
  readonly ended: Promise<TaskOutcome>;
  readonly #child: ChildProcess;
  #scratch: string | undefined;
  #killedFor: string | undefined;

  constructor({ heap, semiSpace }: MemoryPlan) {
    const flags = [
      `--max-old-space-size=${Math.floor(heap / MB)}`,
      `--max-semi-space-size=${Math.floor(semiSpace / MB)}`,
      `--stack-size=${STACK_KB}`,
    ];
    this.#child = spawn(process.execPath, [...flags, entryPoint('slot')], {
      stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
      // Commands that a task starts have no need of the token.
      env: { ...process.env, [ENV.token]: undefined },
    });
    this.connection = new Connection(this.#child.stdio[3] as Duplex);
    this.ended = new Promise((resolve) => {
      this.#child.once('exit', (code, signal) => {
        this.connection.close();
        if (this.#scratch) rmSync(this.#scratch, { recursive: true, force: true });
        const message = this.#killedFor;
        resolve(message ? { kind: 'crashed', message } : explainExit(code, signal, heap));
      });
    });
  }

  configure(config: SlotConfig): void {
    mkdirSync((this.#scratch = config.scratch), { recursive: true });
    this.connection.send({ type: 'configure', config });
  }

  kill(reason: string): void {
    this.#killedFor ??= reason;
    const { pid, exitCode, signalCode } = this.#child;
    if (pid && exitCode === null && signalCode === null) killTree(pid);
  }

  /** Whether a signal has stopped the process. A busy slot is silent too, so only Linux can tell. */
  isFrozen(): boolean {
    try {
      const status = readFileSync(`/proc/${this.#child.pid}/stat`, 'latin1');
      return status[status.lastIndexOf(')') + 2] === 'T';
    } catch {
      return false;
    }
  }
}

function explainExit(
  code: number | null,
  signal: NodeJS.Signals | null,
  heap: number,
): TaskOutcome {
  const advice = 'Use more partitions, hold fewer records at once, or raise spark.executor.memory.';
  // These are how V8 ends a process whose heap is full, or that asks for an impossible array.
  if (signal === 'SIGABRT' || signal === 'SIGTRAP' || code === 134) {
    const message = `The task ran out of memory, or aborted (${signal ?? code}): its heap is limited to ${megabytes(heap)}. ${advice}`;
    return {
      kind: 'failed',
      error: { name: 'OutOfMemoryError', message, stack: undefined },
      permanent: false,
    };
  }
  const message =
    signal === 'SIGKILL'
      ? `The task's process was killed (SIGKILL), perhaps by the system for lack of memory. ${advice}`
      : `The task's process ${signal ? `was ended by ${signal}` : `exited with code ${code}`}.`;
  return { kind: 'crashed', message };
}
