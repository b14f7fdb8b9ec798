import type { StageSpec } from './events.ts';
import type { MapOutputs } from './map-outputs.ts';
import type { TaskSet } from './task-set.ts';

export interface Demand {
  /** Every stage that a job waits for, by id. */
  needed: Map<number, TaskSet>;
  /** Those of them whose input is complete, the oldest job's first. */
  runnable: TaskSet[];
}

/**
 * Works back from each job to the stages that must run now. Recovery needs no logic of its own:
 * a lost output is a missing one, and is computed again only if a pending task would read it.
 */
export function findDemand(
  jobs: Iterable<TaskSet>,
  outputs: MapOutputs,
  tasksOf: (stage: StageSpec) => TaskSet,
): Demand {
  const needed = new Map<number, TaskSet>();
  const runnable = new Set<TaskSet>();
  for (const job of jobs) {
    const reached = new Map([[job.stage.id, job]]);
    for (const [id, set] of reached) {
      if (!needed.has(id)) set.jobs.clear();
      needed.set(id, set);
      set.jobs.add(job.stage.id);
      const incomplete = set.parents.filter((parent) => outputs.of(parent).missing > 0);
      if (incomplete.length === 0) runnable.add(set);
      if (set.pending === 0) continue;
      for (const parent of incomplete) {
        if (!reached.has(parent.id))
          reached.set(parent.id, needed.get(parent.id) ?? tasksOf(parent));
      }
    }
  }
  return { needed, runnable: [...runnable] };
}
