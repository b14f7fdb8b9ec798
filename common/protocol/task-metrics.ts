/** What one attempt at a task has cost. Times are in milliseconds. */
export interface TaskMetrics {
  runTime: number;
  /** On all threads of the task's process. */
  cpuTime: number;
  /** Of files. */
  inputBytes: number;
  outputBytes: number;
  localShuffleReadBytes: number;
  remoteShuffleReadBytes: number;
  shuffleWriteBytes: number;
  /** The records, or for SQL the rows, that the task gave to its shuffle, its files or the driver. */
  recordsOut: number;
  /** Written to disk for lack of memory. */
  spilledBytes: number;
  resultBytes: number;
  /** The resident memory of the task's process as it ended. */
  residentBytes: number;
}

export const noMetrics = (): TaskMetrics => ({
  runTime: 0,
  cpuTime: 0,
  inputBytes: 0,
  outputBytes: 0,
  localShuffleReadBytes: 0,
  remoteShuffleReadBytes: 0,
  shuffleWriteBytes: 0,
  recordsOut: 0,
  spilledBytes: 0,
  resultBytes: 0,
  residentBytes: 0,
});

/** Of `residentBytes` it keeps the largest. */
export function addMetrics(sums: TaskMetrics, metrics: TaskMetrics): void {
  sums.runTime += metrics.runTime;
  sums.cpuTime += metrics.cpuTime;
  sums.inputBytes += metrics.inputBytes;
  sums.outputBytes += metrics.outputBytes;
  sums.localShuffleReadBytes += metrics.localShuffleReadBytes;
  sums.remoteShuffleReadBytes += metrics.remoteShuffleReadBytes;
  sums.shuffleWriteBytes += metrics.shuffleWriteBytes;
  sums.recordsOut += metrics.recordsOut;
  sums.spilledBytes += metrics.spilledBytes;
  sums.resultBytes += metrics.resultBytes;
  sums.residentBytes = Math.max(sums.residentBytes, metrics.residentBytes);
}
