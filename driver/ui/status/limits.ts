import type { RawSettings } from '../../../common/settings/setting.ts';
import { uiSettings } from '../../../common/settings/ui.ts';

/** How many of each to remember. What is still running is remembered whatever the limit. */
export interface Limits {
  jobs: number;
  stages: number;
  tasksPerStage: number;
  tasksInAll: number;
  deadExecutors: number;
  executions: number;
  streams: number;
}

export const limitsFrom = (settings: RawSettings): Limits => ({
  jobs: uiSettings.retainedJobs.read(settings),
  stages: uiSettings.retainedStages.read(settings),
  tasksPerStage: uiSettings.retainedTasks.read(settings),
  tasksInAll: uiSettings.retainedTasksInAll.read(settings),
  deadExecutors: uiSettings.retainedDeadExecutors.read(settings),
  executions: uiSettings.retainedExecutions.read(settings),
  streams: uiSettings.retainedStreams.read(settings),
});
