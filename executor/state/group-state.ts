/** Calls the user's function for each key that has records, and then for each that has timed out. */
import { preview } from '../../common/arguments.ts';
import { PermanentError } from '../../common/errors.ts';
import { TrackedState } from '../../common/streaming/group-state.ts';
import { inChunks, type OperatorOf, type Step } from './step.ts';
import type { Entry } from './store.ts';

type Stored = [key: unknown, state: unknown];

export function* groupState(operator: OperatorOf<'groupState'>, step: Step<Stored>) {
  const { store, clock } = step;
  const { timeout, hasWatermark } = operator;
  const context = {
    timeout,
    now: clock.now,
    watermark: hasWatermark ? clock.watermark : undefined,
  };

  const visit = (
    key: string,
    old: Entry<Stored> | undefined,
    userKey: unknown,
    values: unknown[],
  ) => {
    const state = new TrackedState(context, old?.value[1], values.length === 0);
    const results = Array.from(iterableOf(operator.f(userKey, values, state)), (it) => [it]);
    // A timeout comes once the clock is past its time.
    const expires = state.timeoutAt === undefined ? null : state.timeoutAt + 1;
    if (!state.exists && expires === null) {
      if (old) store.remove(old);
      else if (state.isChanged) store.counts.removed++;
    } else if (state.isChanged || expires !== (old?.expires ?? null)) {
      store.replace(old ? [old] : [], { key, value: [userKey, state.value], expires });
    }
    return results;
  };

  for (const groups of inChunks(step.groups, ([, rows]) => rows.length)) {
    yield groups.flatMap(([key, rows]) => {
      const values = rows.map(([, value]) => value);
      return visit(key, store.get(key), rows[0]![0], values);
    });
  }
  for (const entries of store.due(timeout === 'EventTimeTimeout' ? clock.watermark : clock.now)) {
    yield entries.flatMap((entry) => visit(entry.key, entry, entry.value[0], []));
  }
}

function iterableOf(results: unknown): Iterable<unknown> {
  if (Symbol.iterator in Object(results)) return results as Iterable<unknown>;
  throw new PermanentError(
    `The function of flatMapGroupsWithState() must return an array or another iterable, but gave ${preview(results)}.`,
  );
}
