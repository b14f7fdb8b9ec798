let current: TaskContext | undefined;

/** Called by a slot around each task. */
export function setTaskContext(context: TaskContext | undefined): void {
  current = context;
}

interface TaskIdentity {
  stage: number;
  partition: number;
  attemptId: number;
  attemptNumber: number;
}

/** Tells a function which task is running it. */
export class TaskContext {
  readonly #task: TaskIdentity;
  readonly #onCompletion: (listener: () => unknown) => void;

  constructor(task: TaskIdentity, onCompletion: (listener: () => unknown) => void) {
    this.#task = task;
    this.#onCompletion = onCompletion;
  }

  /** The running task's context, or `undefined` on the driver. */
  static get(): TaskContext | undefined {
    return current;
  }

  stageId(): number {
    return this.#task.stage;
  }

  partitionId(): number {
    return this.#task.partition;
  }

  /** 0 for the first attempt at this task, then 1, 2… */
  attemptNumber(): number {
    return this.#task.attemptNumber;
  }

  /** Unique among all the attempts of the application. */
  taskAttemptId(): number {
    return this.#task.attemptId;
  }

  /** Calls and awaits `listener` when the task returns or throws: the place to close a client. */
  addTaskCompletionListener(listener: () => unknown): this {
    this.#onCompletion(listener);
    return this;
  }
}
