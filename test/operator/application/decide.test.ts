import { describe, expect, test } from 'vitest';
import type { Refusal } from '../../../common/kubernetes/api-error.ts';
import type { Pod, Stored } from '../../../common/kubernetes/objects.ts';
import type { SparkApplication } from '../../../operator/api/application.ts';
import { decide } from '../../../operator/application/decide.ts';
import { full, identity } from '../support/kinds.ts';
import { exited, preempted, running, unschedulable } from '../support/pod-statuses.ts';
import { DEFAULTS, MAIN } from '../support/stand-in-cluster.ts';

/** Plays an application against `decide` alone, on a clock that jumps to each wake-up. */
function play(spec: object, world: { drivers?: object[]; refusal?: Refusal }, untilSeconds = 3600) {
  const app: Stored<SparkApplication> = {
    metadata: identity('pi'),
    spec: { mainApplicationFile: MAIN, ...spec },
  };
  const submittedAt: number[] = [];
  let driver: Stored<Pod> | undefined;
  let expiredAt;
  for (let now = 0; now <= untilSeconds * 1000 && expiredAt === undefined;) {
    const observed = { app, driver, defaults: DEFAULTS, now };
    let decision = decide(observed);
    for (const action of decision.actions ?? []) {
      if (action.kind === 'expire') expiredAt = now / 1000;
      if (action.kind === 'deleteDriver') driver = undefined;
      if (action.kind !== 'submit') continue;
      const labels = { 'kindling.dev/submission-id': action.submissionId };
      const pod: Pod | undefined = world.drivers?.[submittedAt.length] ?? world.drivers?.at(-1);
      const creationTimestamp = new Date(now).toISOString();
      driver = pod && {
        ...pod,
        metadata: { ...identity('pi-driver'), ...pod.metadata, labels, creationTimestamp },
      };
      submittedAt.push(now / 1000);
      decision = decide({ ...observed, driver, refusal: world.refusal });
    }
    const settled = JSON.stringify(decision.status) === JSON.stringify(app.status);
    app.status = decision.status;
    if (settled && !decision.actions?.length) now = decision.wakeAt ?? Infinity;
  }
  const status = full(app.status);
  return { ...status.applicationState, status, submittedAt, expiredAt };
}

describe('the restart policy', () => {
  const failing = { drivers: [exited(1)] };

  test('Never runs once', () => {
    const restartPolicy = { onFailureRetries: 3 };
    expect(play({ restartPolicy }, failing)).toMatchObject({ state: 'FAILED', submittedAt: [0] });
  });

  test('OnFailure retries with growing pauses, as often as allowed', () => {
    const restartPolicy = { type: 'OnFailure', onFailureRetries: 3, onFailureRetryInterval: 10 };
    expect(play({ restartPolicy }, failing)).toMatchObject({
      state: 'FAILED',
      submittedAt: [0, 10, 30, 60],
      status: { executionAttempts: 4 },
    });
    expect(play({ restartPolicy }, { drivers: [preempted, exited(0)] })).toMatchObject({
      state: 'COMPLETED',
      submittedAt: [0, 10],
      status: { lastFailure: { reason: 'PreemptionByScheduler' } },
    });
  });

  test('Always runs again after success, and bounds its pause after failures', () => {
    const restartPolicy = { type: 'Always', onFailureRetryInterval: 200 };
    expect(play({ restartPolicy }, { drivers: [exited(0)] }, 600).submittedAt).toEqual([
      0, 200, 400, 600,
    ]);
    expect(play({ restartPolicy }, failing, 800).submittedAt).toEqual([0, 200, 500, 800]);
  });

  test('counts refused submissions apart from runs', () => {
    const restartPolicy = { type: 'OnFailure', onSubmissionFailureRetries: 2 };
    const refusal: Refusal = { reason: 'Refused', message: 'no', temporary: false };
    const { state, submittedAt, status } = play({ restartPolicy }, { refusal });
    expect([state, submittedAt, status.submissionAttempts]).toEqual(['FAILED', [0, 5, 15], 3]);
    expect(status.executionAttempts).toBeUndefined();
  });
});

describe.for<[string, Parameters<typeof play>[1]]>([
  ['QuotaExceeded', { refusal: { reason: 'QuotaExceeded', message: 'full', temporary: true } }],
  ['Unschedulable', { drivers: [unschedulable] }],
])('a driver that waits for room (%s)', ([reason, world]) => {
  test('waits for ever by default, and asks about once a minute', () => {
    const result = play({}, world);
    expect(result.reason).toBe(reason);
    expect(result.state).not.toBe('FAILED');
    expect(result.submittedAt.length).toBeLessThan(80);
  });

  test('fails at the scheduling timeout', () => {
    const sparkConf = { 'spark.kindling.kubernetes.schedulingTimeout': '5min' };
    expect(play({ sparkConf }, world, 299).state).not.toBe('FAILED');
    expect(play({ sparkConf }, world, 360)).toMatchObject({ state: 'FAILED', reason });
  });
});

test('the time to live counts from the end', () => {
  expect(play({ timeToLiveSeconds: 90 }, { drivers: [exited(0)] }).expiredAt).toBe(90);
  expect(play({ timeToLiveSeconds: 90 }, { drivers: [running] }).expiredAt).toBeUndefined();
});

test('a driver on a lost node is UNKNOWN, and fails once it is deleted', () => {
  const lost = { status: { ...running.status, phase: 'Unknown' } };
  expect(play({}, { drivers: [lost] }).state).toBe('UNKNOWN');
  const evicted = { ...lost, metadata: { deletionTimestamp: '1970-01-01T00:00:30Z' } };
  expect(play({}, { drivers: [evicted] })).toMatchObject({ state: 'FAILED', reason: 'Deleted' });
});

test('the main container decides, though an injected sidecar keeps the pod running', () => {
  const meshed = { status: { ...exited(0).status, phase: 'Running' } };
  expect(play({}, { drivers: [meshed] }).state).toBe('COMPLETED');
});

test('an exhausted heap is told apart from other crashes', () => {
  const message = 'FATAL ERROR: Allocation failed - JavaScript heap out of memory';
  expect(play({}, { drivers: [exited(139, { message })] }).reason).toBe('OutOfMemory');
});

describe("a driver's report", () => {
  const reporting = (pod: object, annotation: string) => ({
    drivers: [{ ...pod, metadata: { annotations: { 'kindling.dev/report': annotation } } }],
  });
  const report = {
    version: 1,
    progress: {
      jobs: { running: 1, succeeded: 0, failed: 0 },
      tasks: { total: 8, running: 1, succeeded: 3, failed: 0 },
    },
    executors: { pending: 0, running: 1, failed: 1 },
    executorState: { 'exec-2': 'RUNNING' },
    executorFailures: [{ podName: 'exec-1', reason: 'OOMKilled', message: 'was OOMKilled' }],
    obstacle: { reason: 'QuotaExceeded', message: 'cannot be created: exceeded quota' },
  };

  test('reaches the status', () => {
    const { progress, executors, executorState } = report;
    expect(play({}, reporting(running, JSON.stringify(report)))).toMatchObject({
      state: 'RUNNING',
      errorMessage: 'An executor cannot be created: exceeded quota.',
      status: { progress, executors, executorState },
    });
  });

  test("puts an executor's memory limit before the driver's own error", () => {
    const driver = exited(1, { message: 'Executor 1 closed its connection.' });
    expect(play({}, reporting(driver, JSON.stringify(report)))).toMatchObject({
      reason: 'ExecutorOOMKilled',
      errorMessage: expect.stringMatching(/^The executor exec-1 was OOMKilled. The driver failed/),
      status: { executors: { running: 0, failed: 1 } },
    });
  });

  test("does not blame an earlier memory limit for the program's own error", () => {
    const driver = exited(1, { message: 'RangeError: Kiln 2 is cracked' });
    expect(play({}, reporting(driver, JSON.stringify(report))).reason).toBe('Error');
  });

  test.for(['{', 'null', JSON.stringify({ ...report, version: 2 })])(
    'is ignored if it is %.12s',
    (text) => {
      const { state, status } = play({}, reporting(running, text));
      expect([state, status.progress]).toEqual(['RUNNING', undefined]);
    },
  );
});
