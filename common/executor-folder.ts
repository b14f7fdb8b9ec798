import { tmpdir } from 'node:os';
import { resolve } from 'node:path';
import { engineSettings } from './settings/engine.ts';
import type { RawSettings } from './settings/setting.ts';

/** Holds all of an executor's files. It removes the folder itself, or the driver does if it dies. */
export function executorFolder(settings: RawSettings, executorId: string): string {
  const base = engineSettings.localDir.read(settings)?.split(',')[0] ?? tmpdir();
  const appId = encodeURIComponent(engineSettings.appId.read(settings) ?? '');
  return resolve(base, `kindling-${appId}-${executorId}`);
}
