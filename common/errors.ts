/** The base of every error that Kindling raises on purpose. Its message names the cause and the fix. */
export class KindlingError extends Error {
  override name = 'KindlingError';
}

/** A failure that would recur on any executor, such as a damaged input file. Its task is not retried. */
export class PermanentError extends KindlingError {}

/** A job failed or was cancelled. `cause` holds the task's own error, with the user's stack. */
export class SparkException extends KindlingError {
  override name = 'SparkException';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}
