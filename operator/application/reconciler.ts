import { LABELS } from '../../common/kubernetes/names.ts';
import {
  controllerOf,
  EVENTS,
  keyOf,
  PODS,
  type Pod,
  type Stored,
} from '../../common/kubernetes/objects.ts';
import { podState, trimPod, type Cause } from '../../common/kubernetes/pod-state.ts';
import { APPLICATIONS, isFinal, stateOf, type SparkApplication } from '../api/application.ts';
import { driverPodName, type Blueprint } from '../pods/blueprint.ts';
import { settingsOf } from '../pods/settings.ts';
import { Cache } from '../runtime/cache.ts';
import { publish, type Context } from '../runtime/context.ts';
import { decide } from './decide.ts';
import type { Action, Observation } from './decision.ts';
import { deleteExactly, release, submit } from './effects.ts';
import { SLOW_START_MS } from './follow.ts';
import { isOfAttempt } from './launch.ts';
import { noticesFor } from './notices.ts';

type Application = Stored<SparkApplication>;

/** The name of the application that made `pod`. That application may since have been replaced. */
function makerOf(pod: Pod): string | undefined {
  const owner = controllerOf(pod);
  const ours = owner?.apiVersion === APPLICATIONS.apiVersion && owner.kind === APPLICATIONS.kind;
  return ours ? owner.name : undefined;
}

/** Observes an application, asks `decide`, and carries out the answer. */
export class ApplicationReconciler {
  readonly drivers: Cache<Pod>;
  readonly #context: Context;
  readonly #applications: Cache<SparkApplication>;
  /** A pod's last state can be the only word of how it ended, so it is kept until it is read. */
  readonly #departed = new Map<string, Stored<Pod>>();

  constructor(
    context: Context,
    applications: Cache<SparkApplication>,
    wake: (key: string) => void,
  ) {
    this.#context = context;
    this.#applications = applications;
    this.drivers = new Cache(context, PODS, {
      labelSelector: `${LABELS.role}=driver`,
      trim: trimPod,
      onChange: (pod, gone) => {
        const name = makerOf(pod);
        if (name === undefined) return;
        const key = keyOf({ namespace: pod.metadata.namespace, name });
        if (gone) this.#departed.set(key, pod);
        wake(key);
      },
    });
  }

  /** Takes one step, and returns when to take the next if nothing happens before. */
  async reconcile(key: string): Promise<number | undefined> {
    const app = this.#applications.get(key);
    if (!app || app.metadata.deletionTimestamp) {
      this.#departed.delete(key);
      return undefined;
    }
    const observed = await this.#observe(key, app);
    let decision = decide(observed);
    for (const action of decision.actions ?? []) {
      const outcome = await this.#perform(action, app);
      if (!outcome) continue;
      decision = decide({ ...observed, ...outcome });
      for (const sequel of decision.actions ?? []) await this.#perform(sequel, app);
    }
    const { status, wakeAt } = decision;
    await publish(this.#context, this.#applications, app, status, noticesFor(app, status));
    this.#context.transitions.record(app, status);

    const stillFollowed = stateOf(status) === 'SUBMITTED' && isOfAttempt(observed.departed, status);
    if (!stillFollowed && this.#departed.get(key) === observed.departed) this.#departed.delete(key);
    return wakeAt;
  }

  async #observe(key: string, app: Application): Promise<Observation> {
    const { client, defaults } = this.#context;
    const { status = {}, metadata } = app;
    const state = stateOf(status);
    const podName = { namespace: metadata.namespace, name: driverPodName(metadata.name) };

    // The cache's word that a driver is missing is never acted on without asking the server.
    let pod = this.drivers.get(keyOf(podName));
    const atRest = state === undefined || state === 'SUSPENDED' || isFinal(state);
    if (!atRest && !isOfAttempt(pod, status)) pod = await client.get(PODS, podName);

    const driver = pod && makerOf(pod) === metadata.name ? pod : undefined;
    const podWarning =
      state === 'SUBMITTED' && driver ? await this.#warningAbout(driver) : undefined;
    const departed = this.#departed.get(key);
    return { app, driver, departed, podWarning, defaults, now: Date.now() };
  }

  /** A volume that cannot be mounted shows in no pod's status, only in its events. */
  async #warningAbout(pod: Stored<Pod>): Promise<Cause | undefined> {
    const state = podState(pod);
    if (state.phase !== 'starting' || state.obstacle) return undefined;
    if (Date.now() < (state.scheduledAt ?? Infinity) + SLOW_START_MS) return undefined;
    const { items } = await this.#context.client.list(EVENTS, {
      namespace: pod.metadata.namespace,
      fieldSelector: `involvedObject.uid=${pod.metadata.uid},type=Warning`,
    });
    const { reason, message } = items.findLast((each) => each.reason !== 'FailedScheduling') ?? {};
    return reason ? { reason, message: `cannot start (${reason}): ${message}` } : undefined;
  }

  /** Returns what the action found out, if that calls for a new decision. */
  async #perform(action: Action, app: Application): Promise<Partial<Observation> | void> {
    const { client } = this.#context;
    switch (action.kind) {
      case 'submit': {
        const outcome = await submit(client, this.#blueprint(app, action.submissionId));
        if ('driver' in outcome) this.drivers.remember(outcome.driver);
        return outcome;
      }
      case 'deleteDriver':
        return deleteExactly(client, PODS, action.pod);
      case 'release':
        return release(client, this.#blueprint(app, action.submissionId));
      case 'expire': {
        // An edit that has not been seen yet, and may ask for a rerun, makes this a conflict.
        const { uid, resourceVersion } = app.metadata;
        return client.delete(APPLICATIONS, app.metadata, {
          preconditions: { uid, resourceVersion },
        });
      }
    }
  }

  #blueprint(app: Application, submissionId: string): Blueprint {
    const { defaults } = this.#context;
    return { app, submissionId, settings: settingsOf(app.spec, defaults), defaults };
  }
}
