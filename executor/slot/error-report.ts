import { types } from 'node:util';
import { preview } from '../../common/arguments.ts';
import { codeOf, PermanentError } from '../../common/errors.ts';
import type { ErrorReport, TaskOutcome } from '../../common/protocol/messages.ts';

const MAX_CAUSES = 5;
const MAX_TEXT = 32 * 1024;

const clipped = (text: unknown) => String(text).slice(0, MAX_TEXT);

function reportOf(error: unknown, depth = 0): ErrorReport {
  if (!types.isNativeError(error) && !(error instanceof Error)) {
    const message = typeof error === 'string' ? clipped(error) : preview(error);
    return { name: 'Error', message, stack: undefined };
  }
  const { name, message, stack, cause } = error;
  return {
    name: String(name),
    message: clipped(message),
    stack: stack === undefined ? undefined : clipped(stack),
    code: codeOf(error),
    cause: cause === undefined || depth === MAX_CAUSES ? undefined : reportOf(cause, depth + 1),
  };
}

export function failureOf(error: unknown): TaskOutcome {
  return { kind: 'failed', error: reportOf(error), permanent: error instanceof PermanentError };
}
