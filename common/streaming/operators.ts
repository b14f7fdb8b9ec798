/**
 * The stateful operators of a streaming query. Each takes pairs of a `stateKey` and a row, sorted
 * by key, and works on one partition of state. It gives rows, and last of all its `StateReport`.
 */
import type { Fragment } from '../sql/fragment.ts';
import type { GroupState } from './group-state.ts';
import type { GroupStateTimeout, OutputMode } from './modes.ts';

/** One batch's times, in milliseconds since 1970. */
export interface Clock {
  /** A row is late by the watermark of the batch before, so that what is evicted upstream passes. */
  late: number;
  watermark: number;
  now: number;
}

export type StateFunction<K = unknown, V = unknown, S = unknown, U = unknown> = (
  key: K,
  values: V[],
  state: GroupState<S>,
) => Iterable<U>;

export interface JoinSide {
  /** How many columns it has. Its rows have two more before them: the side, and whether it may match. */
  width: number;
  /** Whether a row comes out even if it never finds a match. */
  isKept: boolean;
  /** The position of its event time. */
  time: number | undefined;
  /** A row can match no more once the watermark is `lag` microseconds past this column. */
  expiry: { column: number; lag: bigint } | undefined;
}

/** A `time` is the position of a timestamp or a window that the watermark is about. */
export type StatefulOperator =
  /**
   * Rows are `keys` columns and then partial results. `merge` takes those behind a group's number,
   * and gives one such row for each number. With `isSession`, the last key is a session.
   */
  | {
      kind: 'aggregate';
      keys: number;
      isSession: boolean;
      time: number | undefined;
      mode: OutputMode;
      merge: Fragment;
    }
  /** A key is forgotten once the watermark is `lifetime` microseconds past its first row. */
  | {
      kind: 'deduplicate';
      time: number | undefined;
      lifetime: bigint | undefined;
      isTimeInKey: boolean;
    }
  /** `match` takes each side's rows behind their numbers, and gives the pairs of numbers that match. */
  | { kind: 'join'; sides: [JoinSide, JoinSide]; isSemi: boolean; match: Fragment }
  | { kind: 'limit'; limit: number }
  /** Rows are a key and a record, and each result is a row of one record. */
  | { kind: 'groupState'; f: StateFunction; timeout: GroupStateTimeout; hasWatermark: boolean };

/** The latest version of one partition of state. The commit log stores it. */
export interface StateHead {
  /** The file with its latest changes, which names the one before it. */
  file: string;
  /** The batch of the snapshot that those lead back to. */
  since: number;
  /** The files after that snapshot, and the changes in them. */
  deltas: number;
  changes: number;
  rows: number;
}

/** What differs between the tasks of a stateful operator. */
export interface StateTask {
  /** Names the copies that executors keep of this operator's state. */
  store: number;
  /** The partition's folder in the checkpoint. */
  folder: string;
  /** A file of the checkpoint. An executor that cannot see it is looking at another disk. */
  landmark: string;
  head: StateHead | null;
  batchId: number;
  clock: Clock;
  leastDeltas: number;
}

export interface StateReport {
  head: StateHead | null;
  /** The executor that has a copy of it. */
  executor: string;
  /** The size of that copy. */
  bytes: number;
  /** The earliest time, in milliseconds, at which an entry is due. */
  nextExpiry: number | null;
  outputRows: number;
  updated: number;
  removed: number;
  late: number;
}
