/** What the operator gives a driver's pod, and where the pod finds it. */
import type { RawSettings } from '../settings/setting.ts';

export const POD_PATHS = {
  /** The submission's Secret. */
  launch: '/var/kindling/launch',
  /** The working folder, which holds the files that were fetched. */
  work: '/var/kindling/work',
  /** Holds a folder for each ConfigMap that a `configmap://` URL names. */
  configMaps: '/var/kindling/configmaps',
  terminationLog: '/dev/termination-log',
} as const;

/** The keys of a submission's Secret. */
export const LAUNCH_KEYS = {
  token: 'token',
  launch: 'launch.json',
  executorPod: 'executor-pod.json',
} as const;

/** The operator and a job's image are upgraded apart, so this is a stored format. */
export interface Launch {
  version: 1;
  mainApplicationFile: string;
  arguments: string[];
  files: string[];
  settings: RawSettings;
}

/** The ConfigMap and key of a `configmap://name/key` URL. */
export function parseConfigMapUrl(url: string): { name: string; key: string } | undefined {
  const [, name, key] = /^configmap:\/\/([^/]+)\/([^/]+)$/.exec(url) ?? [];
  return name && key ? { name, key } : undefined;
}
