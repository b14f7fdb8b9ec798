import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { KindlingError } from '../common/errors.ts';
import type { KubernetesClient } from '../common/kubernetes/client.ts';
import type { Page } from '../common/kubernetes/page-server.ts';
import { log } from '../common/log.ts';
import type { JobDefaults } from './api/job-defaults.ts';
import { Controllers } from './controllers.ts';
import { operatorMetrics } from './metrics/registry.ts';
import { Transitions } from './metrics/transitions.ts';
import { EventRecorder } from './runtime/event-recorder.ts';
import { LeaderElection, type ElectionOptions } from './runtime/leader-election.ts';

export interface OperatorOptions {
  client: KubernetesClient;
  /** Empty for every namespace. */
  namespaces: string[];
  defaults: JobDefaults;
  election: ElectionOptions;
  /** How many objects of a kind are reconciled at once. */
  workers: number;
}

const EVENT_FLUSH_MS = 2000;

/** One replica of the operator. */
export class Operator {
  readonly #options: OperatorOptions;
  readonly #election: LeaderElection;
  readonly #transitions: Transitions;
  #controllers: Controllers | undefined;

  constructor(options: OperatorOptions) {
    this.#options = options;
    this.#election = new LeaderElection(options.client, options.election);
    this.#transitions = new Transitions(options.namespaces);
  }

  /** The probes and the metrics. */
  pages(): Record<'/healthz' | '/readyz' | '/metrics', Page> {
    const registry = operatorMetrics(this.#transitions, () => this.#controllers);
    return {
      '/healthz': () => 'ok\n',
      '/readyz': () => {
        if (this.#election.trouble) throw new KindlingError(this.#election.trouble);
        if (this.#controllers?.synced === false) {
          throw new KindlingError('The resources have not been listed yet. The log says why.');
        }
        return 'ok\n';
      },
      '/metrics': () => registry.metrics(),
    };
  }

  /**
   * Waits for the lease, and reconciles until `stop` aborts. It rejects if the lease is lost: the
   * process must then exit at once, because work in hand could get in the next leader's way.
   */
  async run(stop: AbortSignal): Promise<void> {
    const { client, namespaces, defaults, election, workers } = this.#options;
    log.info(`${election.identity} is waiting for the lease ${election.lease.name}.`);
    if (!(await this.#election.acquire(stop))) return;
    log.info(`Leading, for ${namespaces.join(', ') || 'every namespace'}.`);

    const events = new EventRecorder(client);
    const context = { client, namespaces, defaults, events, transitions: this.#transitions };
    const controllers = new Controllers(context, workers);
    this.#controllers = controllers;

    // The lease is kept until the work in hand is done.
    const drained = new AbortController();
    const stopRequested = stop.aborted ? Promise.resolve() : once(stop, 'abort');
    void stopRequested.then(() => controllers.stop()).then(() => drained.abort());
    await this.#election.hold(drained.signal);
    this.#controllers = undefined;

    if (!drained.signal.aborted) {
      void controllers.stop();
      throw new KindlingError(`The lease ${election.lease.name} was lost, so this replica stops.`);
    }
    await this.#election.release();
    await Promise.race([events.flush(), sleep(EVENT_FLUSH_MS, undefined, { ref: false })]);
    log.info('Stopped.');
  }
}
