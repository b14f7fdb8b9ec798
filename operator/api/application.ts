import { z } from 'zod';
import { reportedFields } from '../../common/kubernetes/driver-report.ts';
import type { KubernetesObject, Resource } from '../../common/kubernetes/objects.ts';
import type { ApplicationSpec } from './application-spec.ts';
import { condition, time } from './conditions.ts';
import { fields } from './core-schemas.ts';

export const API_VERSION = 'kindling.dev/v1';

/** Kubeflow's states. An application that the operator has not seen yet has none. */
const state = z.enum([
  'SUBMITTED',
  'RUNNING',
  'UNKNOWN',
  'SUCCEEDING',
  'FAILING',
  'COMPLETED',
  'FAILED',
  'SUBMISSION_FAILED',
  'PENDING_RERUN',
  'INVALIDATING',
  'SUSPENDING',
  'SUSPENDED',
  'RESUMING',
]);

export const applicationStatus = fields({
  applicationState: z
    .object({ state, ...fields({ reason: z.string(), errorMessage: z.string() }).shape })
    .describe('The state, and why the application has failed or is held up.'),
  lastStateChangeTime: time.describe('When the state last changed.'),
  conditions: z
    .array(condition)
    .describe('`Running`, `Waiting`, `Suspended`, `Complete` and `Failed`.'),
  observedGeneration: z.int().describe('The generation that this status is about.'),
  specHash: z.string().describe('Tells whether an edit calls for a new run.'),
  submissionID: z.string().describe('Names the current attempt. Its pods carry it as a label.'),
  sparkApplicationId: z.string().describe("The current attempt's `spark.app.id`."),
  submissionAttempts: z.int().describe("Tries at creating the driver's pod for the current run."),
  executionAttempts: z.int().describe('Driver pods created since the spec last changed.'),
  lastSubmissionAttemptTime: time.describe('When the last try was made.'),
  nextSubmissionTime: time.describe('When the next try is due.'),
  terminationTime: time.describe('When the last attempt ended.'),
  lastFailure: z
    .object({ reason: z.string(), message: z.string(), time })
    .describe('Why the last failed attempt failed. It stays through a retry.'),
  driverInfo: fields({
    podName: z.string(),
    exitCode: z.int(),
    webUIServiceName: z.string(),
    webUIPort: z.int(),
  }).describe("The driver's pod, its exit code and its Service."),
  ...reportedFields,
});

export type ApplicationState = z.infer<typeof state>;
export type ApplicationStatus = z.infer<typeof applicationStatus>;

export interface SparkApplication extends KubernetesObject {
  spec: ApplicationSpec;
  status?: ApplicationStatus;
}

export const APPLICATIONS: Resource<SparkApplication> = {
  apiVersion: API_VERSION,
  kind: 'SparkApplication',
  plural: 'sparkapplications',
};

export function stateOf(status: ApplicationStatus | undefined): ApplicationState | undefined {
  return status?.applicationState?.state;
}

export function isFinal(state: ApplicationState | undefined): boolean {
  return state === 'COMPLETED' || state === 'FAILED';
}
