import { bytes, duration, flag, integer, setting, text } from './setting.ts';

const DEFAULT_FOLDER = '/tmp/spark-events';

/** The settings of an application's event log, and of `kindling history`. */
export const historySettings = {
  enabled: setting(
    'spark.eventLog.enabled',
    flag,
    undefined,
    'Whether to write an event log. If unset, one is written when `spark.eventLog.dir` is set.',
  ),
  folder: setting(
    'spark.eventLog.dir',
    text,
    DEFAULT_FOLDER,
    'The folder, local or on S3, in which each application makes its event log.',
  ),
  overwrite: setting(
    'spark.eventLog.overwrite',
    flag,
    'false',
    'Whether to replace the log of an earlier application with the same `spark.app.id`.',
  ),
  maxFileSize: setting(
    'spark.eventLog.rolling.maxFileSize',
    bytes,
    '128m',
    'The size at which a log in a local folder goes on in a new file.',
  ),
  flushInterval: setting(
    'spark.kindling.eventLog.flushInterval',
    duration,
    '1s',
    'How often new events are written. On S3 the pause grows with the log.',
  ),
  heartbeatInterval: setting(
    'spark.kindling.eventLog.heartbeatInterval',
    duration,
    '60s',
    'The longest pause between writes. After five without one, the history shows the driver as lost.',
  ),
  maxBacklog: setting(
    'spark.kindling.eventLog.maxBacklog',
    bytes,
    '32m',
    'How much may wait for a slow store before the events of tasks are left out of the log.',
  ),
  closeTimeout: setting(
    'spark.kindling.eventLog.closeTimeout',
    duration,
    '10s',
    'How long an application that ends waits for the rest of its log to be written.',
  ),
  logDirectory: setting(
    'spark.history.fs.logDirectory',
    text,
    DEFAULT_FOLDER,
    'The folder of event logs that `kindling history` shows.',
  ),
  updateInterval: setting(
    'spark.history.fs.update.interval',
    duration,
    '10s',
    'How old the list of applications may be.',
  ),
  retainedApplications: setting(
    'spark.history.retainedApplications',
    integer(1),
    '50',
    'The most applications that `kindling history` keeps in memory. It keeps fewer large ones.',
  ),
  port: setting('spark.history.ui.port', integer(0), '18080', 'The port of `kindling history`.'),
};
