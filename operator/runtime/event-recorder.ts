import { messageOf } from '../../common/errors.ts';
import type { KubernetesClient } from '../../common/kubernetes/client.ts';
import { fitName } from '../../common/kubernetes/names.ts';
import {
  EVENTS,
  keyOf,
  timestamp,
  type Event,
  type KubernetesObject,
  type Resource,
  type Stored,
} from '../../common/kubernetes/objects.ts';
import { log } from '../../common/log.ts';

/** Something that `kubectl describe` should show. */
export interface Notice {
  type: 'Normal' | 'Warning';
  reason: string;
  message: string;
}

export function normal(reason: string, message: string): Notice {
  return { type: 'Normal', reason, message };
}

export function warning(reason: string, message: string): Notice {
  return { type: 'Warning', reason, message };
}

const MAX_BACKLOG = 5000;

/** Sends events in order and one at a time, so that they never crowd out real work. */
export class EventRecorder {
  readonly #client: KubernetesClient;
  #backlog = 0;
  #sent = Promise.resolve();

  constructor(client: KubernetesClient) {
    this.#client = client;
  }

  /** Events are a courtesy: one that cannot be sent is only in the log. */
  record(
    { apiVersion, kind }: Resource<KubernetesObject>,
    { metadata }: Stored<KubernetesObject>,
    notice: Notice,
  ): void {
    const { name, namespace, uid } = metadata;
    log.info(`${kind} ${keyOf(metadata)}: ${notice.reason}: ${notice.message.split('\n')[0]}`);
    if (this.#backlog >= MAX_BACKLOG) return;

    const now = timestamp(Date.now());
    const event: Event = {
      ...notice,
      metadata: { namespace, name: `${fitName(name)}.${process.hrtime.bigint().toString(16)}` },
      involvedObject: { apiVersion, kind, name, namespace, uid },
      source: { component: 'kindling-operator' },
      firstTimestamp: now,
      lastTimestamp: now,
      count: 1,
    };
    this.#backlog++;
    this.#sent = this.#sent.then(() => this.#send(event));
  }

  /** Resolves when the events recorded so far have been sent. */
  flush(): Promise<void> {
    return this.#sent;
  }

  async #send(event: Event): Promise<void> {
    try {
      await this.#client.create(EVENTS, event);
    } catch (error) {
      log.warn(`An event was not recorded: ${messageOf(error)}`);
    }
    this.#backlog--;
  }
}
