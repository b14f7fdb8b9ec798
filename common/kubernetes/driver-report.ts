/**
 * What a driver tells the operator. It travels as an annotation on the driver's own pod, so a job
 * needs no right to the resource, and the status has one writer.
 */
import { z } from 'zod';

export const REPORT_ANNOTATION = 'kindling.dev/report';

/** These bounds keep a status small, however many executors come and go. */
export const MAX_LISTED_EXECUTORS = 50;
export const MAX_LISTED_FAILURES = 5;
export const MAX_MESSAGE_LENGTH = 1024;

const count = z.int().min(0);
const cause = {
  reason: z.string().max(128),
  message: z.string().max(MAX_MESSAGE_LENGTH),
};

/** The parts of a report that go into the status as they are. */
export const reportedFields = {
  progress: z
    .object({
      jobs: z.object({ running: count, succeeded: count, failed: count }),
      tasks: z.object({ total: count, running: count, succeeded: count, failed: count }),
    })
    .describe('Jobs and tasks since the driver started.'),
  executors: z
    .object({ pending: count, running: count, failed: count })
    .describe('Executor pods now, and how many have been lost.'),
  executorState: z
    .record(z.string(), z.enum(['PENDING', 'RUNNING']))
    .refine((states) => Object.keys(states).length <= MAX_LISTED_EXECUTORS)
    .describe(`The state of up to ${MAX_LISTED_EXECUTORS} executor pods.`),
  executorFailures: z
    .array(z.object({ podName: z.string().max(253), ...cause, exitCode: z.int().optional() }))
    .max(MAX_LISTED_FAILURES)
    .describe(`The last ${MAX_LISTED_FAILURES} executors that were lost, and why.`),
};

const driverReport = z.object({
  version: z.literal(1),
  ...reportedFields,
  /** Why an executor that is wanted is not running. */
  obstacle: z.object(cause).optional(),
});

export type DriverReport = z.infer<typeof driverReport>;

/** A job can write anything on its own pod, so whatever is not a report counts as none. */
export function parseReport(annotation: string | undefined): DriverReport | undefined {
  try {
    return annotation ? driverReport.parse(JSON.parse(annotation)) : undefined;
  } catch {
    return undefined;
  }
}
