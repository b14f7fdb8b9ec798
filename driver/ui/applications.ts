import type { ApplicationStatus, ApplicationSummary } from './status/application-status.ts';

export type { ApplicationSummary };

/** What a server shows: a driver's own application, or those of a folder of event logs. */
export interface Applications {
  list(): Promise<ApplicationSummary[]>;
  /** It is called for every request, and gives `undefined` for an unknown id. */
  open(id: string): Promise<ApplicationStatus | undefined>;
}

export interface Content {
  applications: Applications;
  /** Gives the text of `/metrics`. */
  metrics?: () => string;
  /** A history server keeps its process alive, and a driver's server, the default, does not. */
  kind?: 'driver' | 'history';
}
