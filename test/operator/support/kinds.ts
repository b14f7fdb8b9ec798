import type * as core from '../../../common/kubernetes/objects.ts';
import type { SparkApplication } from '../../../operator/api/application.ts';
import type { ScheduledSparkApplication } from '../../../operator/api/schedule.ts';

/** `T` with nothing optional. A test reads what it expects, and fails if that is missing. */
export type Full<T> = T extends object ? { [K in keyof T]-?: Full<NonNullable<T[K]>> } : T;

export const full = <T>(value: T) => value as Full<NonNullable<T>>;

export type Kinds = Full<{
  pods: core.Pod;
  secrets: core.Secret;
  configmaps: core.ConfigMap;
  services: core.Service;
  events: core.Event;
  leases: core.Lease;
  sparkapplications: SparkApplication;
  scheduledsparkapplications: ScheduledSparkApplication;
}>;

export type Plural = keyof Kinds;

/** What objects of every kind have. */
export interface AnyObject {
  metadata: Full<core.Metadata>;
  spec?: unknown;
  status?: unknown;
}

/** The metadata of an object as the API server would return it. */
export function identity(name: string, namespace = 'default') {
  return { name, namespace, uid: 'uid', generation: 1, resourceVersion: '1' };
}
