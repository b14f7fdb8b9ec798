/** All in milliseconds since the application began. */
export interface CoreTimes {
  /** Summed over the executors' cores. */
  offered: number;
  /** Summed over the tasks. */
  used: number;
  /** In which there was an executor. */
  staffed: number;
  /** In which there was an executor, but no task. */
  idle: number;
}

/** Adds up over time how many cores there were, and how many had a task. */
export class CoreUsage {
  #cores = 0;
  #tasks = 0;
  #since = 0;
  #times: CoreTimes = { offered: 0, used: 0, staffed: 0, idle: 0 };

  get cores(): number {
    return this.#cores;
  }

  change(time: number, cores: number, tasks: number): void {
    if (time > this.#since) {
      this.#times = this.until(time);
      this.#since = time;
    }
    this.#cores += cores;
    this.#tasks += tasks;
  }

  until(time: number): CoreTimes {
    const elapsed = this.#cores > 0 ? Math.max(time - this.#since, 0) : 0;
    const { offered, used, staffed, idle } = this.#times;
    return {
      offered: offered + elapsed * this.#cores,
      used: used + elapsed * this.#tasks,
      staffed: staffed + elapsed,
      idle: idle + (this.#tasks === 0 ? elapsed : 0),
    };
  }
}
