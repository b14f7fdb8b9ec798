/** Counts that answer at a deadline, from the partitions that have finished by then. */
import { check } from '../../../common/arguments.ts';
import { KeyTable } from '../../../common/keys/key-table.ts';
import type { Sink } from '../../../common/protocol/plan.ts';
import type { Call } from '../lineage/call.ts';
import { COUNT, folding, type Job, runAction } from '../lineage/job.ts';
import type { Lineage } from '../lineage/lineage.ts';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** An estimate, and the interval that holds the true value with the given confidence. */
export interface BoundedDouble {
  mean: number;
  low: number;
  high: number;
  confidence: number;
}

export interface Deadline {
  timeout: number;
  confidence: number;
}

/** The records of the partitions that finish in time, and their share of all. The rest is cancelled. */
async function gatherUntil<Out>(
  lineage: Lineage,
  call: Call,
  sink: Sink,
  { timeout, confidence }: Deadline,
) {
  check(timeout >= 0, 'The timeout', timeout, 'a number of milliseconds');
  check(confidence >= 0 && confidence <= 1, 'The confidence', confidence, 'from 0 to 1');
  return runAction(lineage, call, sink, async (job: Job<Out>, signal) => {
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(), Math.min(timeout, LONGEST_TIMER_MS));
    const results = job.newResults();
    try {
      return {
        records: await job.run(AbortSignal.any([signal, deadline.signal]), { results }),
        share: 1,
      };
    } catch (error) {
      if (!deadline.signal.aborted || error !== deadline.signal.reason) throw error;
      return {
        records: job.decode(results),
        share: results.byPartition.size / lineage.partitions!,
      };
    } finally {
      clearTimeout(timer);
    }
  });
}

export async function countApprox(
  lineage: Lineage,
  call: Call,
  deadline: Deadline,
): Promise<BoundedDouble> {
  const { records, share } = await gatherUntil<number>(lineage, call, COUNT, deadline);
  return extrapolate(
    records.reduce((a, b) => a + b, 0),
    share,
    deadline.confidence,
  );
}

class Tally<T> {
  readonly table = new KeyTable<T>();
  readonly counts: number[] = [];

  add(key: T, count: number): this {
    const index = this.table.add(key);
    this.counts[index] = (this.counts[index] ?? 0) + count;
    return this;
  }

  entries(): [T, number][] {
    return this.table.keys.map((key, index) => [key, this.counts[index]!]);
  }
}

export async function countByValueApprox<T>(
  lineage: Lineage,
  call: Call,
  deadline: Deadline,
): Promise<Map<T, BoundedDouble>> {
  const sink = folding(
    () => new Tally<T>(),
    (tally, record: T) => tally.add(record, 1),
    (tally) => tally.entries(),
  );
  const { records, share } = await gatherUntil<[T, number]>(lineage, call, sink, deadline);
  const totals = records.reduce((tally, [key, count]) => tally.add(key, count), new Tally<T>());
  return new Map(
    totals.entries().map(([key, seen]) => [key, extrapolate(seen, share, deadline.confidence)]),
  );
}

/** Takes the unseen records to be a Poisson count, and that to be about normal. */
function extrapolate(seen: number, share: number, confidence: number): BoundedDouble {
  if (share === 1) return { mean: seen, low: seen, high: seen, confidence: 1 };
  if (seen === 0) return { mean: 0, low: 0, high: Infinity, confidence: 0 };
  const mean = seen / share;
  const margin = normalMargin(confidence) * Math.sqrt(mean - seen);
  return {
    mean,
    low: Math.max(seen, Math.floor(mean - margin)),
    high: Math.ceil(mean + margin),
    confidence,
  };
}

/** The z for which a standard normal value lies within ±z with the given chance. */
function normalMargin(confidence: number): number {
  const STEP = 1e-3;
  let z = 0;
  for (let mass = 0; mass < confidence; z += STEP) {
    if (z > 8) return Infinity;
    mass += STEP * Math.sqrt(2 / Math.PI) * Math.exp(-((z + STEP / 2) ** 2) / 2);
  }
  return z;
}
