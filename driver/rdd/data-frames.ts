/** The way from RDDs to DataFrames. Those are built on RDDs, so the session fills it in. */
import type { SparkContext } from '../spark-context.ts';
import type { SparkSession } from '../spark-session.ts';

let find: (context: SparkContext) => SparkSession;

export function provideSessions(sessionOf: typeof find): void {
  find = sessionOf;
}

export function sessionFor(context: SparkContext): SparkSession {
  return find(context);
}
