import { applicationSpec } from '../api/application-spec.ts';
import {
  stateOf,
  type ApplicationState,
  type ApplicationStatus,
  type SparkApplication,
} from '../api/application.ts';
import { ignoredFieldsIn } from '../api/ignored-fields.ts';
import { ignoredSettingsIn } from '../pods/settings.ts';
import { normal, warning, type Notice } from '../runtime/event-recorder.ts';
import { about, causeIn } from './decision.ts';

/** The events that tell of the change from `app`'s status to `after`. */
export function noticesFor(app: SparkApplication, after: ApplicationStatus): Notice[] {
  const before = app.status ?? {};
  const state = stateOf(after);
  const cause = causeIn(after);
  const notices: Notice[] = [];

  if (after.specHash !== before.specHash && cause?.reason !== 'InvalidSpec') {
    const ignored = [
      ...ignoredFieldsIn(applicationSpec, app.spec, 'spec'),
      ...ignoredSettingsIn(app.spec),
    ];
    if (ignored.length > 0) notices.push(warning('FieldsIgnored', ignored.join(' ')));
  }

  const known = new Set(before.executorFailures?.map(({ podName }) => podName));
  for (const failure of after.executorFailures ?? []) {
    if (known.has(failure.podName)) continue;
    const { message } = about(`The executor ${failure.podName}`, failure);
    notices.push(warning('SparkExecutorFailed', message));
  }

  const arrival = state && state !== stateOf(before) && arrivalIn(state, after);
  if (arrival) notices.push(arrival);
  const isNews = cause && cause.reason !== causeIn(before)?.reason;
  if (isNews && cause.reason !== 'DriverStopping' && state !== 'FAILING' && state !== 'FAILED') {
    notices.push(warning(cause.reason, cause.message));
  }
  return notices;
}

function arrivalIn(state: ApplicationState, status: ApplicationStatus): Notice | undefined {
  const pod = status.driverInfo?.podName;
  const failure = causeIn(status)?.message ?? '';
  switch (state) {
    case 'SUBMITTED':
      return normal('SparkApplicationSubmitted', `Created the driver's pod ${pod}.`);
    case 'RUNNING':
      return normal('SparkDriverRunning', `The driver is running in the pod ${pod}.`);
    case 'FAILING':
      return warning('SparkDriverFailed', failure);
    case 'COMPLETED':
      return normal('SparkApplicationCompleted', 'The application completed.');
    case 'FAILED':
      return warning('SparkApplicationFailed', failure);
    case 'PENDING_RERUN':
      return normal(
        'SparkApplicationPendingRerun',
        `The application runs again ${status.nextSubmissionTime ? `at ${status.nextSubmissionTime}` : 'now'}.`,
      );
    case 'INVALIDATING':
      return normal('SparkApplicationSpecChanged', 'The spec changed, so the run starts over.');
    case 'SUSPENDED':
      return normal('SparkApplicationSuspended', 'The application is suspended.');
    case 'RESUMING':
      return normal('SparkApplicationResumed', 'The application runs again from its start.');
    case 'UNKNOWN':
    case 'SUCCEEDING':
    case 'SUBMISSION_FAILED':
    case 'SUSPENDING':
      return undefined;
  }
}
