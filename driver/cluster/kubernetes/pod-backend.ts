import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../common/errors.ts';
import { refusalOf } from '../../../common/kubernetes/api-error.ts';
import type { KubernetesClient } from '../../../common/kubernetes/client.ts';
import type { DriverReport } from '../../../common/kubernetes/driver-report.ts';
import { Informer } from '../../../common/kubernetes/informer.ts';
import { executorSelector, fitName, LABELS } from '../../../common/kubernetes/names.ts';
import { PODS, type Pod, type Stored } from '../../../common/kubernetes/objects.ts';
import {
  disruptionOf,
  podState,
  trimPod,
  type Cause,
  type Ending,
  type Starting,
} from '../../../common/kubernetes/pod-state.ts';
import { startDeadline } from '../../../common/kubernetes/start-deadline.ts';
import { log } from '../../../common/log.ts';
import { kubernetesSettings } from '../../../common/settings/kubernetes.ts';
import type { ApplicationProgress, Backend, BackendContext, ExecutorExit } from '../backend.ts';
import { executorPod } from './executor-pod.ts';
import { Reporter } from './reporter.ts';
import { Roster, type Executor } from './roster.ts';

/** After this, a pod that will not go is left to the operator and the garbage collector. */
const STOP_WITHIN_MS = 15_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const DELETE_RETRY_MS = 2000;

/** Creates, watches and deletes executor pods, and says why one ended or is held up. */
export class PodBackend implements Backend {
  readonly #context: BackendContext;
  readonly #client: KubernetesClient;
  readonly #driver: Stored<Pod>;
  readonly #template: Pod;
  readonly #informer: Informer<Pod>;
  readonly #reporter: Reporter;
  readonly #roster = new Roster();
  readonly #stopped = new AbortController();
  readonly #keepsPods: boolean;
  /** Tells these pods from those of an earlier context or attempt, whose ids were the same. */
  readonly #nonce = randomBytes(3).toString('hex');
  #progress: ApplicationProgress = {
    jobs: { running: 0, succeeded: 0, failed: 0 },
    tasks: { total: 0, running: 0, succeeded: 0, failed: 0 },
  };
  #lastWarning = '';
  #onEmpty = () => {};

  constructor(
    context: BackendContext,
    client: KubernetesClient,
    driver: Stored<Pod>,
    template: Pod,
  ) {
    this.#context = context;
    this.#client = client;
    this.#driver = driver;
    this.#template = template;
    this.#keepsPods = !kubernetesSettings.deleteExecutors.read(context.settings);
    this.#reporter = new Reporter(client, driver.metadata, () => this.currentReport());
    const { namespace, labels = {} } = driver.metadata;
    this.#informer = new Informer(client, PODS, {
      selection: { namespace, labelSelector: executorSelector(labels[LABELS.submission] ?? '') },
      trim: trimPod,
      onChange: (pod, gone) => this.#observe(pod, gone),
    });
  }

  get stopped(): AbortSignal {
    return this.#stopped.signal;
  }

  get podCounts(): Record<string, number> {
    return this.#roster.summary().executors;
  }

  currentReport(): DriverReport {
    return { version: 1, progress: this.#progress, ...this.#roster.summary() };
  }

  add(id: string): void {
    const appName = this.#driver.metadata.labels?.[LABELS.appName] ?? 'kindling';
    const podName = fitName(appName, `-${this.#nonce}-exec-${id}`);
    const executor: Executor = {
      id,
      podName,
      state: { phase: 'starting' },
      requestedAt: Date.now(),
      created: Promise.resolve().then(() => this.#create(executor)),
      dismissed: false,
    };
    this.#roster.executors.set(podName, executor);
  }

  remove(id: string, silence?: string): void {
    const executor = [...this.#roster.executors.values()].find((each) => each.id === id);
    if (!executor || executor.dismissed) return;
    executor.dismissed = true;
    if (silence && !executor.disruption) {
      this.#roster.recordFailure(executor.podName, { reason: 'Unresponsive', message: silence });
    }
    void this.#delete(executor);
    this.#reporter.soon();
  }

  report(progress: ApplicationProgress): void {
    this.#progress = progress;
    this.#reporter.soon();
  }

  async stop(): Promise<void> {
    if (this.stopped.aborted) return;
    const { executors } = this.#roster;
    const emptied = new Promise<void>((resolve) => (this.#onEmpty = resolve));
    for (const executor of executors.values()) {
      // An executor that is running ends by itself when its driver hangs up.
      if (this.#keepsPods && executor.state.phase === 'running') this.#forget(executor);
      else this.remove(executor.id);
    }
    if (executors.size > 0) {
      await Promise.race([emptied, sleep(STOP_WITHIN_MS, undefined, { signal: this.stopped })]);
    }
    this.#stopped.abort();
    this.#informer.stop();
    await this.#reporter.now();
  }

  async #create(executor: Executor): Promise<void> {
    const identity = { name: executor.podName, executorId: executor.id };
    const pod = executorPod(this.#template, identity, this.#driver, this.#context);
    try {
      const created = await this.#client.create(PODS, pod);
      this.#roster.recordRefusal(undefined);
      this.#informer.remember(created);
    } catch (error) {
      const { reason, message, temporary } = refusalOf(error as Error);
      const cause = { reason, message: `cannot be created: ${message}` };
      this.#warn(cause);
      this.#roster.recordRefusal(cause);
      this.#forget(executor);
      this.#tell(executor, {
        reason: cause.message,
        fault: temporary ? 'platform' : 'application',
      });
      // A request that got no answer may have been carried out.
      if (reason === 'ApiUnavailable') void this.#delete(executor);
    }
    this.#reporter.soon();
  }

  #observe(pod: Pod, gone: boolean): void {
    const executor = this.#roster.executors.get(pod.metadata?.name ?? '');
    if (!executor) return;
    clearTimeout(executor.deadline);
    if (executor.state.phase !== 'ended') {
      // Noted now, because an executor that drains is removed by the engine before its pod ends.
      if (!executor.dismissed && !executor.disruption) {
        executor.disruption = disruptionOf(pod);
        if (executor.disruption) this.#roster.recordFailure(executor.podName, executor.disruption);
      }
      const state = (executor.state = podState(pod, gone));
      if (state.phase === 'starting') this.#awaitStart(executor, state);
      if (state.phase === 'ended') this.#ended(executor, state, gone);
    }
    if (gone) this.#forget(executor);
    this.#reporter.soon();
  }

  #awaitStart(executor: Executor, state: Starting): void {
    if (executor.dismissed) return;
    if (state.obstacle) this.#warn(state.obstacle);
    const { at, cause } = startDeadline(state, executor.requestedAt, this.#context.settings);
    const giveUp = () => {
      if (executor.dismissed) return;
      this.#roster.recordFailure(executor.podName, cause);
      this.#tell(executor, { reason: cause.message, fault: 'application' });
      void this.#delete(executor);
    };
    if (at - Date.now() > LONGEST_TIMER_MS) return;
    executor.deadline = setTimeout(giveUp, at - Date.now()).unref();
  }

  #ended(executor: Executor, ending: Ending, gone: boolean): void {
    // The engine can see a connection drop and remove the executor before the kubelet says why.
    if (executor.dismissed && ending.reason !== 'OOMKilled') return;
    if (executor.dismissed) log.warn(`Executor ${executor.id} ${ending.message}`);
    if (!executor.disruption) this.#roster.recordFailure(executor.podName, ending);
    // One that exits unasked, even with 0, is broken: it may be unable to reach its driver.
    const { message: reason, outcome } = executor.disruption ?? ending;
    const fault = outcome === 'disrupted' ? 'platform' : 'application';

    // The report goes first, since this loss may be the one that ends the application.
    void this.#reporter.now().then(() => {
      if (executor.dismissed) return;
      this.#tell(executor, { reason, fault });
      if (this.#keepsPods) this.#forget(executor);
      else if (!gone) void this.#delete(executor);
    });
  }

  #tell(executor: Executor, exit: ExecutorExit): void {
    if (executor.dismissed) return;
    executor.dismissed = true;
    this.#context.onExit(executor.id, exit);
  }

  /** The short grace period ends a frozen executor too, and still lets the kubelet report. */
  async #delete({ podName: name, created }: Executor): Promise<void> {
    await created;
    const { namespace } = this.#driver.metadata;
    while (!this.stopped.aborted) {
      try {
        return await this.#client.delete(PODS, { namespace, name }, { gracePeriodSeconds: 1 });
      } catch (error) {
        log.warn(`The executor pod ${name} is not deleted yet: ${messageOf(error)}`);
        await sleep(DELETE_RETRY_MS, undefined, { ref: false });
      }
    }
  }

  #forget(executor: Executor): void {
    this.#roster.executors.delete(executor.podName);
    if (this.#roster.executors.size === 0) this.#onEmpty();
  }

  /** A hundred pods that wait for one reason are worth one line. */
  #warn({ reason, message }: Cause): void {
    if (reason !== this.#lastWarning) log.warn(`An executor ${message}`);
    this.#lastWarning = reason;
  }
}
