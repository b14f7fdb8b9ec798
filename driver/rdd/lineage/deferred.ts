import type { Engine } from '../../jobs/engine.ts';
import type { Call } from './call.ts';
import { Lineage } from './lineage.ts';
import { Once, planAll } from './plan.ts';
import { cacheCodeOf } from './stage-code.ts';

/**
 * An RDD whose lineage is not known until its first action, which calls `make`. That action's own
 * functions have been captured by then, so the late part has code of its own.
 */
export function deferredLineage(
  engine: Engine,
  call: Call,
  make: (signal: AbortSignal) => Promise<Lineage>,
): Lineage {
  const once = new Once();
  let late: Lineage | undefined;
  return new Lineage(engine, call, {
    get inputs() {
      return late ? [late] : [];
    },
    operator: { kind: 'concat' },
    plan: ({ purpose }) =>
      once.plan(() => async (signal) => {
        const made = await make(signal);
        const own = new Lineage(engine, call, {
          inputs: [made],
          operator: { kind: 'concat' },
          isLate: true,
          count: () => made.partitions,
          recipe: (partition) => ({ inputs: [[made, partition]] }),
        });
        own.cacheCode = cacheCodeOf(own);
        await planAll(own, { purpose, signal })(signal);
        late = own;
      }),
    count: () => late?.partitions,
    recipe: (partition) => ({ inputs: [[late!, partition]] }),
  });
}
