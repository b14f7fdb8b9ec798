import type { EventOf } from '../../events/events.ts';
import { CoreUsage } from './core-usage.ts';
import { Retained } from './retained.ts';
import { TaskTotals } from './task-totals.ts';

export interface Executor {
  added: EventOf<'executorAdded'>;
  removed?: EventOf<'executorRemoved'>;
  totals: TaskTotals;
}

export class Executors {
  readonly usage = new CoreUsage();
  readonly active = new Map<string, Executor>();
  readonly removed: Retained<string, Executor>;

  constructor(retainedDead: number) {
    this.removed = new Retained(retainedDead, () => true);
  }

  find(id: string): Executor | undefined {
    return this.active.get(id) ?? this.removed.get(id);
  }

  add(added: EventOf<'executorAdded'>): void {
    this.active.set(added.executorId, { added, totals: new TaskTotals() });
    this.usage.change(added.time, added.cores, 0);
  }

  remove(removed: EventOf<'executorRemoved'>): void {
    const executor = this.active.get(removed.executorId);
    if (!executor) return;
    this.active.delete(removed.executorId);
    this.removed.set(removed.executorId, { ...executor, removed }).trim();
    this.usage.change(removed.time, -executor.added.cores, 0);
  }
}
