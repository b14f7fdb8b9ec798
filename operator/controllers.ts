import {
  controllerOf,
  keyOf,
  type KubernetesObject,
  type Stored,
} from '../common/kubernetes/objects.ts';
import { APPLICATIONS, type SparkApplication } from './api/application.ts';
import { SCHEDULES, type ScheduledSparkApplication } from './api/schedule.ts';
import { ApplicationReconciler } from './application/reconciler.ts';
import { Cache } from './runtime/cache.ts';
import type { Context } from './runtime/context.ts';
import { WorkQueue } from './runtime/work-queue.ts';
import { reconcileSchedule } from './schedule/reconciler.ts';

/** `kubectl apply` leaves a copy of the whole manifest in an annotation. */
function withoutAnnotations<T extends Stored<KubernetesObject>>(object: T): T {
  return { ...object, metadata: { ...object.metadata, annotations: undefined } };
}

/** The leader's work: the caches, and the queues that they feed. It begins on construction. */
export class Controllers {
  readonly applications: Cache<SparkApplication>;
  readonly applicationQueue: WorkQueue;
  readonly scheduleQueue: WorkQueue;
  /** Whether the caches are full. Nothing is decided before, since absence would mean nothing. */
  synced = false;
  readonly #schedules: Cache<ScheduledSparkApplication>;
  readonly #caches: Pick<Cache<KubernetesObject>, 'synced' | 'stop'>[];
  #stopped = false;

  constructor(context: Context, workers: number) {
    this.applicationQueue = new WorkQueue(workers);
    this.scheduleQueue = new WorkQueue(workers);

    this.applications = new Cache(context, APPLICATIONS, {
      trim: withoutAnnotations,
      onChange: (app) => {
        this.applicationQueue.add(keyOf(app.metadata));
        const owner = controllerOf(app);
        if (owner?.kind !== SCHEDULES.kind) return;
        this.scheduleQueue.add(keyOf({ namespace: app.metadata.namespace, name: owner.name }));
      },
    });
    this.#schedules = new Cache(context, SCHEDULES, {
      trim: withoutAnnotations,
      onChange: ({ metadata }) => this.scheduleQueue.add(keyOf(metadata)),
    });
    const reconciler = new ApplicationReconciler(context, this.applications, (key) =>
      this.applicationQueue.add(key),
    );
    this.#caches = [this.applications, this.#schedules, reconciler.drivers];

    void Promise.all(this.#caches.map(({ synced }) => synced)).then(() => {
      if (this.#stopped) return;
      this.synced = true;
      this.applicationQueue.start((key) => reconciler.reconcile(key));
      this.scheduleQueue.start((key) =>
        reconcileSchedule(context, this.#schedules, this.applications, key),
      );
    });
  }

  /** Starts nothing more, and resolves when the work in hand is done. */
  async stop(): Promise<void> {
    this.#stopped = true;
    for (const cache of this.#caches) cache.stop();
    await Promise.all([this.applicationQueue.stop(), this.scheduleQueue.stop()]);
  }
}
