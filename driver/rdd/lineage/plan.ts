/**
 * Building an RDD does no work. Each action first plans its lineage: at once it captures the
 * functions involved, and then it lists files, samples keys and writes checkpoints, oldest first.
 */
import { once } from 'node:events';

export type Preparation = (signal: AbortSignal) => Promise<void>;

export interface Planning {
  /** `layout` asks only for the numbers of partitions, and writes no checkpoint. */
  purpose: 'layout' | 'action';
  /** That of the action which is being planned. */
  signal: AbortSignal;
}

export interface Plannable {
  /** What must be prepared before it. */
  needs(): readonly Plannable[];
  /** Captures what it must, and returns the work that is still to do. */
  plan(planning: Planning): Preparation | undefined;
}

export function planAll(root: Plannable, planning: Planning): Preparation {
  const steps = oldestFirst(root, (node) => node.needs()).flatMap(
    (node) => node.plan(planning) ?? [],
  );
  return async (signal) => {
    for (const step of steps) await step(signal);
  };
}

/** Everything that `root` reaches, each after all that it reaches. A lineage may be very deep. */
export function oldestFirst<Node>(root: Node, parentsOf: (node: Node) => readonly Node[]): Node[] {
  const order: Node[] = [];
  const seen = new Set([root]);
  const path = [{ node: root, parents: parentsOf(root).values() }];
  for (let top; (top = path.at(-1));) {
    const { done, value: parent } = top.parents.next();
    if (done) {
      order.push(path.pop()!.node);
    } else if (!seen.has(parent)) {
      seen.add(parent);
      path.push({ node: parent, parents: parentsOf(parent).values() });
    }
  }
  return order;
}

/** Work that concurrent actions share, and that the next action repeats if it fails. */
export class Once {
  isDone = false;
  #running: Promise<void> | undefined;

  /** Calls `plan` unless the work is done. */
  plan(plan: () => Preparation): Preparation | undefined {
    if (this.isDone) return undefined;
    const work = plan();
    return async (signal) => {
      // Another action's failure may be its own cancellation, so this one tries for itself.
      while (this.#running) await settledUnlessAborted(this.#running, signal);
      if (this.isDone) return;
      this.#running = work(signal)
        .then(() => void (this.isDone = true))
        .finally(() => (this.#running = undefined));
      return this.#running;
    };
  }
}

async function settledUnlessAborted(work: Promise<void>, signal: AbortSignal): Promise<void> {
  signal.throwIfAborted();
  await Promise.race([work.catch(() => {}), once(signal, 'abort')]);
  signal.throwIfAborted();
}
