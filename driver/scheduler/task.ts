import type { Attempt } from './events.ts';

/** The work of computing one partition of a stage, however many attempts it takes. */
export class Task {
  readonly partition: number;
  done = false;
  /** The attempts whose result would count. */
  running: Attempt[] = [];
  attempts = 0;
  readonly failures = { error: 0, crash: 0, inputLoss: 0 };
  /** The executor of each attempt that failed. */
  readonly failedOn: string[] = [];
  speculated = false;

  constructor(partition: number) {
    this.partition = partition;
  }

  get isPending(): boolean {
    return !this.done && this.running.length === 0;
  }
}
