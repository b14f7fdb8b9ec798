import { isDeepStrictEqual } from 'node:util';
import type { KubernetesObject, Stored } from '../../common/kubernetes/objects.ts';
import type { JobDefaults } from '../api/job-defaults.ts';
import type { Transitions } from '../metrics/transitions.ts';
import type { Cache, Scope } from './cache.ts';
import type { EventRecorder, Notice } from './event-recorder.ts';

/** What every reconciler works with. */
export interface Context extends Scope {
  events: EventRecorder;
  transitions: Transitions;
  defaults: JobDefaults;
}

/**
 * The one exit of a reconciliation. Events follow the status, so a write that loses to an edit
 * tells of nothing, and one that is repeated tells nothing twice.
 */
export async function publish<T extends KubernetesObject & { status?: object }>(
  { client, events }: Context,
  cache: Cache<T>,
  object: Stored<T>,
  status: NonNullable<T['status']>,
  notices: Notice[],
): Promise<void> {
  if (isDeepStrictEqual(JSON.parse(JSON.stringify(status)), object.status)) return;
  cache.remember(await client.replaceStatus(cache.resource, { ...object, status }));
  for (const notice of notices) events.record(cache.resource, object, notice);
}
