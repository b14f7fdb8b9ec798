import type { MessagePort } from 'node:worker_threads';
import type { RawSettings } from '../../../common/settings/setting.ts';

/** What the driver gives to the thread that writes its log. */
export interface ThreadData {
  settings: RawSettings;
  appId: string;
  /** The folder of all logs. */
  root: string;
  /** It takes `ToThread` and gives `FromThread`. */
  port: MessagePort;
  /** Shared, since a process that is exiting can wait for memory but not for a message. */
  counters: Int32Array;
}

export const COUNTERS = {
  /** The bytes that have been handed to the thread, and are not yet in the store. */
  backlog: 0,
  /** One, once the thread has done all that it can. */
  finished: 1,
} as const;

export type ToThread = { type: 'lines'; bytes: Uint8Array } | { type: 'end' };

export type FromThread = { type: 'warning'; message: string } | { type: 'finished' };
