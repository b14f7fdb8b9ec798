import type { ApplicationStatus, ApplicationSummary } from './status/application-status.ts';

export type { ApplicationSummary };

/** What a server shows: a driver's own application, or those of a folder of event logs. */
export interface Applications {
  list(): Promise<ApplicationSummary[]>;
  /** It is called for every request, and gives `undefined` for an unknown id. */
  open(id: string): Promise<ApplicationStatus | undefined>;
}
