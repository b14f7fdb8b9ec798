/** What a streaming query needs of its output. */
import type { OutputMode } from '../../../common/streaming/modes.ts';
import type { Field } from '../../../common/sql/types.ts';
import type { QuerySession } from '../../sql/execution/session.ts';
import type { Relation } from '../../sql/plan/relation.ts';

/** What `writeStream` was told. */
export interface SinkSpec {
  /** As it was when the query started. */
  session: QuerySession;
  format: string;
  path: string | undefined;
  options: Record<string, string>;
  partitionBy: string[];
  mode: OutputMode;
  queryName: string | undefined;
  fields: Field[];
}

/** Checks the spec, and changes nothing yet. */
export type SinkFactory = (spec: SinkSpec) => Sink | Promise<Sink>;

export interface SinkRun {
  /** It stays the same from run to run. */
  queryId: string;
  /** The first batch that `write` will get, unless the run before is still going on. */
  nextBatch: number;
  /** The latest batch that any run has begun by now, or -1. */
  latestBegun(): Promise<number>;
}

export interface Sink {
  /** For progress reports. It holds no secret. */
  description: string;
  /** Whether it may run without a checkpoint location, on a temporary one. */
  isCasual: boolean;
  /** Whether it may read a batch more than once, or in more than one place of a query. */
  rereads?: boolean;
  /** Called once, before the query changes its checkpoint, and may refuse. */
  open?(run: SinkRun): void | Promise<void>;
  /**
   * After a crash the latest batch comes again, with the same rows. It may then also come from two
   * drivers at once. Gives the number of rows, if it knows.
   */
  write(batchId: number, rows: Relation): Promise<number | undefined>;
}
