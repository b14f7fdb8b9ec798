/** A program is written once, against Kindling's API, and runs on Spark through `to-python.ts`. */
import type { SparkSession, Window } from 'kindling';
import type * as functions from 'kindling/functions';

export interface Kit {
  spark: SparkSession;
  F: typeof functions;
  Window: typeof Window;
  /** The folder of `sample-data.ts`, or one laid out like it. */
  data: string;
  /** An empty folder. */
  scratch: string;
}

/** It gives a DataFrame, or a value that JSON can hold. */
export type Run = (kit: Kit) => unknown;

export interface Program {
  run: Run;
  /** What Spark runs instead, where `run` has JavaScript functions of values. */
  twin?: Run;
  ordered?: boolean;
  /** Why Kindling's answer is known to differ. The test fails once it does not. */
  differs?: string;
}

export type Programs = Record<string, Program | Run>;

export const ordered = (run: Run): Program => ({ run, ordered: true });

export function listPrograms(programs: Programs): (Program & { name: string })[] {
  return Object.entries(programs).map(([name, it]) => ({
    name,
    ...(typeof it === 'function' ? { run: it } : it),
  }));
}

export const SETTINGS = {
  'spark.sql.ansi.enabled': 'false',
  'spark.sql.session.timeZone': 'America/Los_Angeles',
};
