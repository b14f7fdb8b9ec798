import type { Summary } from '../sql/execution/observer.ts';
import type { Plan } from '../sql/plan/plan.ts';

/** Makes a query's watermark from the event times that have passed each `withWatermark`. */
export class Watermark {
  readonly #policy: 'min' | 'max';
  /** One that has seen no row in this run stands at 1970. */
  #own: number[] = [];

  constructor(policy: 'min' | 'max') {
    this.#policy = policy;
  }

  /** The next batch's, which is never earlier than the `current`. */
  after(current: number, nodes: Plan[], seen: ReadonlyMap<Plan, Summary>): number {
    this.#own = nodes.map((node, i) => {
      const delay =
        node.kind === 'streaming' && node.step.kind === 'watermark' ? node.step.delay : 0;
      return Math.max(this.#own[i] ?? 0, (seen.get(node)?.max ?? -Infinity) - delay);
    });
    return nodes.length > 0 ? Math.max(current, Math[this.#policy](...this.#own)) : current;
  }
}
