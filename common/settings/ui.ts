import { flag, integer, setting } from './setting.ts';

export const uiSettings = {
  enabled: setting(
    'spark.ui.enabled',
    flag,
    'true',
    'Whether the driver serves its web UI and API.',
  ),
  port: setting(
    'spark.ui.port',
    integer(0),
    '4040',
    "The port of the driver's UI, or 0 for any free one.",
  ),
  portRetries: setting(
    'spark.port.maxRetries',
    integer(0),
    '16',
    "How many of the following ports to try when the UI's port is taken.",
  ),
  retainedJobs: setting(
    'spark.ui.retainedJobs',
    integer(1),
    '1000',
    'How many jobs the UI remembers.',
  ),
  retainedStages: setting(
    'spark.ui.retainedStages',
    integer(1),
    '1000',
    'How many stages the UI remembers.',
  ),
  retainedTasks: setting(
    'spark.ui.retainedTasks',
    integer(1),
    '100000',
    'How many tasks of one stage the UI remembers.',
  ),
  retainedTasksInAll: setting(
    'spark.kindling.ui.retainedTasksInAll',
    integer(1),
    '200000',
    'How many tasks of all stages together the UI remembers. Each takes about 150 bytes.',
  ),
  retainedDeadExecutors: setting(
    'spark.ui.retainedDeadExecutors',
    integer(0),
    '100',
    'How many removed executors the UI remembers.',
  ),
  retainedExecutions: setting(
    'spark.sql.ui.retainedExecutions',
    integer(1),
    '1000',
    'How many SQL queries the UI remembers.',
  ),
  retainedStreams: setting(
    'spark.sql.streaming.ui.retainedQueries',
    integer(1),
    '100',
    'How many runs of streaming queries the UI remembers.',
  ),
};
