import { fitName } from '../../common/kubernetes/names.ts';
import type { Stored } from '../../common/kubernetes/objects.ts';
import type { RawSettings } from '../../common/settings/setting.ts';
import type { SparkApplication } from '../api/application.ts';
import type { JobDefaults } from '../api/job-defaults.ts';

/** All that the objects of one attempt are built from. */
export interface Blueprint {
  app: Stored<SparkApplication>;
  submissionId: string;
  settings: RawSettings;
  defaults: JobDefaults;
}

/**
 * Every attempt's driver has this one name. So the API server itself rules out two drivers at
 * once, whatever operators do, and however they crash.
 */
export function driverPodName(appName: string): string {
  return fitName(appName, '-driver');
}

export function secretName(appName: string, submissionId: string): string {
  return fitName(appName, `-${submissionId}`);
}

/** A Service's name must start with a letter. */
export function uiServiceName(appName: string): string {
  return fitName(/^[a-z]/.test(appName) ? appName : `app-${appName}`, '-ui-svc');
}

export function sparkApplicationId(submissionId: string): string {
  return `spark-${submissionId}`;
}
