/** Puts a task's failure into words. */
import { SparkException } from '../../common/errors.ts';
import { log } from '../../common/log.ts';
import type { ErrorReport } from '../../common/protocol/messages.ts';
import { userStack } from '../closure/stack.ts';
import type { FailureCause, TaskFailure } from '../scheduler/events.ts';
import type { Stage } from './stage.ts';

const LIMIT_SETTINGS: Record<FailureCause['kind'], string> = {
  error: 'spark.task.maxFailures',
  crash: 'spark.task.maxFailures',
  inputLoss: 'spark.stage.maxConsecutiveAttempts',
};

function describeFailure({ attempt, count, cause }: TaskFailure): string {
  const { id, name } = attempt.stage as Stage;
  const times = count > 1 ? ` ${count} times (${LIMIT_SETTINGS[cause.kind]}), last` : '';
  const why = cause.kind === 'error' ? headline(cause.error) : cause.message;
  return `Task ${attempt.partition} of stage ${id} (${name}) failed${times} on executor ${attempt.executor}: ${why}`;
}

export function logRetry(failure: TaskFailure): void {
  const { id, stage, executor } = failure.attempt;
  const context = { executor_id: executor, stage_id: stage.id, task_id: id };
  log.warn(`Retrying. ${describeFailure(failure)}`, context);
}

export function jobError(failure: TaskFailure): SparkException {
  const { cause } = failure;
  const hasError = cause.kind === 'error';
  return new SparkException(
    describeFailure(failure),
    hasError ? { cause: rebuild(cause.error) } : {},
  );
}

function headline({ name, message }: ErrorReport): string {
  return name === 'KindlingError' ? message : `${name}: ${message}`;
}

export function rebuild({ name, message, stack, code, cause }: ErrorReport): Error {
  const error = new Error(message, cause && { cause: rebuild(cause) });
  Object.defineProperty(error, 'name', { value: name, writable: true, configurable: true });
  error.stack = stack === undefined ? `${name}: ${message}` : userStack(stack);
  return code === undefined ? error : Object.assign(error, { code });
}
