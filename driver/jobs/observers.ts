import { attachEventLog } from '../events/log/writer.ts';
import { attachMetrics } from '../metrics/attach.ts';
import { attachUi } from '../ui/driver-ui.ts';
import type { Engine } from './engine.ts';

/** Subscribes whatever the settings ask for, before the application's first event. */
export function attachObservers(engine: Engine): { uiUrl: Promise<string | undefined> } {
  attachEventLog(engine.events, engine.settings);
  return { uiUrl: attachUi(engine, attachMetrics(engine)) };
}
