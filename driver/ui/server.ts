import type { Applications } from './applications.ts';

export interface UiServerOptions {
  host: string;
  port: number;
  /** How many ports to try, from `port` upwards. */
  tries: number;
  applications: Applications;
  /** Gives the text of `/metrics`. */
  metrics?: () => Promise<string>;
  /** A history server keeps its process alive, and a driver's server, the default, does not. */
  kind?: 'driver' | 'history';
}

export interface UiServer {
  url: string;
  port: number;
  close(): Promise<void>;
}

export declare function startUiServer(options: UiServerOptions): Promise<UiServer>;
