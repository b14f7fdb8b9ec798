import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../common/errors.ts';
import { CONFLICT, tolerate } from '../../common/kubernetes/api-error.ts';
import type { KubernetesClient } from '../../common/kubernetes/client.ts';
import { LEASES, type Lease, type ObjectName } from '../../common/kubernetes/objects.ts';
import { log } from '../../common/log.ts';

export interface ElectionOptions {
  lease: ObjectName;
  /** Unique to this process. */
  identity: string;
  /** How long a leader must stay silent before another replica takes over. */
  leaseSeconds: number;
}

/** A Lease's times must have exactly six fractional digits. */
const microTime = () => new Date().toISOString().replace('Z', '000Z');

/**
 * Chooses one replica to do the work. A lease's age is measured on this process's own clock, from
 * when it last saw the lease change, so the replicas' clocks need not agree.
 */
export class LeaderElection {
  /** Why the last look at the lease failed, if it did. */
  trouble: string | undefined = 'The lease has not been read yet.';
  readonly #client: KubernetesClient;
  readonly #options: ElectionOptions;
  /** A leader gives up well before any other replica can think the lease has run out. */
  readonly #renewWithinMs: number;
  readonly #pauseMs: number;
  #seen = { version: '', at: 0 };
  #renewedAt = 0;

  constructor(client: KubernetesClient, options: ElectionOptions) {
    this.#client = client;
    this.#options = options;
    this.#renewWithinMs = (options.leaseSeconds * 1000 * 2) / 3;
    this.#pauseMs = this.#renewWithinMs / 5;
  }

  /** Resolves when this replica leads, with true, or when `signal` aborts, with false. */
  async acquire(signal: AbortSignal): Promise<boolean> {
    while (!signal.aborted) {
      if ((await this.#claim(this.#renewWithinMs)) === 'ours') return true;
      await this.#pause(signal);
    }
    return false;
  }

  /** Keeps the lease. Resolves when it is lost, or when `signal` aborts. */
  async hold(signal: AbortSignal): Promise<void> {
    for (;;) {
      await this.#pause(signal);
      const remainingMs = this.#renewedAt + this.#renewWithinMs - performance.now();
      if (signal.aborted || remainingMs <= 0) return;
      if ((await this.#claim(remainingMs)) === 'theirs') return;
    }
  }

  /** Lets another replica take over at once. */
  async release(): Promise<void> {
    const { lease: name, identity } = this.#options;
    const signal = AbortSignal.timeout(Math.ceil(this.#renewWithinMs));
    try {
      const lease = await this.#client.get(LEASES, name, signal);
      if (lease?.spec?.holderIdentity !== identity) return;
      const spec = { ...lease.spec, holderIdentity: '' };
      await this.#client.replace(LEASES, { ...lease, spec }, signal);
    } catch (error) {
      log.warn(`The lease was not released, and will run out: ${messageOf(error)}`);
    }
  }

  async #claim(withinMs: number): Promise<'ours' | 'theirs' | 'unknown'> {
    const startedAt = performance.now();
    try {
      const ours = await this.#write(AbortSignal.timeout(Math.ceil(withinMs)));
      this.trouble = undefined;
      if (ours === 'ours') this.#renewedAt = startedAt;
      return ours;
    } catch (error) {
      this.trouble = `The lease ${this.#options.lease.name} is out of reach: ${messageOf(error)}`;
      log.warn(this.trouble);
      return 'unknown';
    }
  }

  async #write(signal: AbortSignal): Promise<'ours' | 'theirs' | 'unknown'> {
    const { lease: name, identity, leaseSeconds } = this.#options;
    const lease = await this.#client.get(LEASES, name, signal);
    const { holderIdentity: holder, acquireTime, leaseTransitions = 0 } = lease?.spec ?? {};
    const renewing = holder === identity;

    if (lease && holder && !renewing) {
      const version = lease.metadata.resourceVersion;
      if (version !== this.#seen.version) this.#seen = { version, at: performance.now() };
      const durationMs = (lease.spec?.leaseDurationSeconds ?? leaseSeconds) * 1000;
      if (performance.now() < this.#seen.at + durationMs) return 'theirs';
    }

    const spec: Lease['spec'] = {
      holderIdentity: identity,
      leaseDurationSeconds: leaseSeconds,
      acquireTime: renewing ? acquireTime : microTime(),
      renewTime: microTime(),
      leaseTransitions: leaseTransitions + (lease && !renewing ? 1 : 0),
    };
    const writing = lease
      ? this.#client.replace(LEASES, { ...lease, spec }, signal)
      : this.#client.create(LEASES, { metadata: name, spec }, signal);
    return (await writing.catch(tolerate(CONFLICT))) ? 'ours' : 'unknown';
  }

  async #pause(signal: AbortSignal): Promise<void> {
    await sleep(this.#pauseMs, undefined, { signal }).catch(() => {});
  }
}
