import type { SparkEvent } from '../../events/events.ts';
import type { Limits } from './limits.ts';

export interface ApplicationSummary {
  id: string;
  name: string;
  user: string;
  version: string;
  startTime: number;
  /** Absent while it runs, and if its driver was killed. */
  endTime?: number;
  lastUpdated: number;
}

export class ApplicationStatus {
  readonly limits: Limits;
  summary: ApplicationSummary | undefined;

  constructor(limits: Limits) {
    this.limits = limits;
  }

  onEvent(event: SparkEvent): void {
    if (event.type !== 'applicationStart') return;
    const { appId: id, name, user, version, time } = event;
    this.summary = { id, name, user, version, startTime: time, lastUpdated: time };
  }
}
