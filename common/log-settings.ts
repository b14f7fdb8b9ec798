import { setLogContext, setLogFormat, setLogLevel } from './log.ts';
import { Redactor } from './redaction.ts';
import { engineSettings } from './settings/engine.ts';
import type { RawSettings } from './settings/setting.ts';

/** Sets up this process's log as an application's settings ask. */
export function configureLog(settings: RawSettings): void {
  const { appId, logLevel, master, structuredLogs } = engineSettings;
  const isInPod =
    master.read(settings).startsWith('k8s') && 'KUBERNETES_SERVICE_HOST' in process.env;
  const redactor = new Redactor(settings);
  setLogLevel(logLevel.read(settings));
  setLogContext({ app_id: appId.read(settings) });
  setLogFormat({
    isJson: structuredLogs.read(settings) ?? isInPod,
    redact: (text) => redactor.text(text),
  });
}
