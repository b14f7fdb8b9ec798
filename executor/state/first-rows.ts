/** The operators that pass some rows on, and remember that they have. */
import type { ValueRow } from '../../common/sql/values.ts';
import { expiryOf, inChunks, onTime, type OperatorOf, type Step } from './step.ts';

export function* deduplicate(
  { time, lifetime, isTimeInKey }: OperatorOf<'deduplicate'>,
  step: Step,
) {
  const { store, clock } = step;
  // A key whose lifetime is the watermark's delay must end even if its row has no time.
  const nullTime = isTimeInKey ? null : 0n;
  for (const groups of inChunks(step.groups, ([, rows]) => rows.length)) {
    const firsts: ValueRow[] = [];
    for (const [key, rows] of groups) {
      const [first] = onTime(rows, time, step);
      if (!first || store.get(key)) continue;
      const expires = lifetime === undefined ? null : expiryOf(first[time!] ?? nullTime, lifetime);
      store.insert({ key, value: [], expires });
      firsts.push(first);
    }
    yield firsts;
  }
  for (const entries of store.due(clock.watermark)) {
    for (const entry of entries) store.remove(entry);
    yield [];
  }
}

/** All rows have one key. */
export function* limit(operator: OperatorOf<'limit'>, { store, groups }: Step) {
  for (const [key, rows] of groups) {
    const old = store.get(key);
    const given = (old?.value[0] ?? 0) as number;
    const passed = rows.slice(0, Math.max(0, operator.limit - given));
    const entry = { key, value: [given + passed.length], expires: null };
    if (passed.length > 0) store.replace(old ? [old] : [], entry);
    yield passed;
  }
}
