// The twins of these functions are in test/spark/streaming/StatefulFunctions.scala.
import type { GroupState } from 'kindling';

export interface Event {
  ts: Date;
  k: string | null;
  v: number;
}

type State = GroupState<number>;
type Key = Event['k'];
type StatefulFunction = (k: Key, values: Event[], state: State) => Report[];
export type Report = { k: Key; n: number; note: string };

export const REPORT_SCHEMA = 'k string, n int, note string';

function count(values: Event[], state: State): number {
  state.update((state.exists ? state.get() : 0) + values.length);
  return state.get();
}

function latest(values: Event[]): number {
  return Math.max(...values.map(({ ts }) => ts.getTime()));
}

function report(k: Key, n: number, state: State): Report[] {
  const what = state.hasTimedOut ? 'timed out' : 'called';
  return [{ k, n, note: `${what} at ${state.getCurrentWatermarkMs()}` }];
}

export const STATEFUL_FUNCTIONS = {
  /** Forgets a key when it meets a zero. */
  countUntilZero: (k, values, state) => {
    const note = state.exists ? 'known' : 'new';
    const n = count(values, state);
    if (values.some(({ v }) => v === 0)) state.remove();
    return [{ k, n, note }];
  },

  /** Gives any number of rows, and leaves the state alone when it gives none. */
  newHighs: (k, values, state) => {
    const record = state.exists ? state.get() : 0;
    const highs = values.map(({ v }) => v).filter((v) => v > record);
    if (highs.length > 0) state.update(Math.max(...highs));
    return highs.map((n) => ({ k, n, note: 'high' }));
  },

  countAndReport: (k, values, state) => report(k, count(values, state), state),

  expireWhenIdle: (k, values, state) => {
    const n = count(values, state);
    if (state.hasTimedOut) state.remove();
    else state.setTimeoutTimestamp(latest(values), '5 seconds');
    return report(k, n, state);
  },

  /** Sets a timeout on a key's first call only, and keeps the state for ever. */
  timeOutOnce: (k, values, state) => {
    if (!state.exists) {
      count(values, state);
      state.setTimeoutTimestamp(latest(values) + 5000);
    }
    return report(k, state.get(), state);
  },

  keepTimingOut: (k, values, state) => {
    const n = count(values, state);
    state.setTimeoutTimestamp(state.getCurrentWatermarkMs() + 5000);
    return report(k, n, state);
  },

  /** Sets a timeout at `v` milliseconds, and never any state. */
  timeOutAtValue: (k, values, state) => {
    if (!state.hasTimedOut) state.setTimeoutTimestamp(Math.max(...values.map(({ v }) => v)));
    return report(k, state.exists ? 1 : 0, state);
  },

  setDuration: (k, _values, state) => {
    state.setTimeoutDuration('5 seconds');
    return [{ k, n: 0, note: 'set' }];
  },

  readState: (k, _values, state) => [{ k, n: state.get(), note: 'read' }],
} satisfies Record<string, StatefulFunction>;

export type FunctionName = keyof typeof STATEFUL_FUNCTIONS;
