import { engineSettings } from '../../common/settings/engine.ts';
import type { RawSettings } from '../../common/settings/setting.ts';
import type { ClusterShape } from '../cluster/master.ts';
import type { SchedulerOptions } from '../scheduler/events.ts';

const DEFAULT_MAX_FAILURES = 4;

export function schedulerOptions(shape: ClusterShape, settings: RawSettings): SchedulerOptions {
  const maxFailures = shape.maxFailures ?? engineSettings.maxTaskFailures.read(settings);
  const speculation = {
    quantile: engineSettings.speculationQuantile.read(settings),
    multiplier: engineSettings.speculationMultiplier.read(settings),
    minRuntime: engineSettings.speculationMinRuntime.read(settings),
  };
  return {
    limits: {
      error: maxFailures ?? (shape.kind === 'local' ? 1 : DEFAULT_MAX_FAILURES),
      crash: maxFailures ?? DEFAULT_MAX_FAILURES,
      inputLoss: engineSettings.maxStageAttempts.read(settings),
    },
    localityWait: engineSettings.localityWait.read(settings),
    speculation: engineSettings.speculation.read(settings) ? speculation : undefined,
  };
}
