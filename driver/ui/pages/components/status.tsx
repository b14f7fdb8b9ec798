import type {
  JobStatus,
  Overview,
  SqlStatus,
  StageStatus,
  StreamData,
  TaskStatus,
} from '../../api/views.ts';

type AnyStatus =
  | JobStatus
  | StageStatus
  | TaskStatus
  | SqlStatus
  | StreamData['status']
  | Overview['state']
  | 'alive'
  | 'removed'
  | 'disconnected';

export type Tone = 'running' | 'good' | 'bad' | 'warning' | 'quiet';

/** Spark has several words for one state, and the pages have one. */
const LOOKS: Record<AnyStatus, [word: string, tone: Tone]> = {
  RUNNING: ['Running', 'running'],
  ACTIVE: ['Running', 'running'],
  SUCCEEDED: ['Succeeded', 'good'],
  SUCCESS: ['Succeeded', 'good'],
  COMPLETE: ['Succeeded', 'good'],
  COMPLETED: ['Succeeded', 'good'],
  FAILED: ['Failed', 'bad'],
  STOPPED: ['Stopped', 'quiet'],
  KILLED: ['Killed', 'quiet'],
  PENDING: ['Waiting', 'quiet'],
  SKIPPED: ['Skipped', 'quiet'],
  UNKNOWN: ['Unfinished', 'quiet'],
  running: ['Live', 'running'],
  ended: ['Ended', 'quiet'],
  incomplete: ['Unfinished', 'warning'],
  lost: ['Driver lost', 'bad'],
  disconnected: ['Disconnected', 'warning'],
  alive: ['Active', 'good'],
  removed: ['Removed', 'quiet'],
};

export const wordFor = (status: AnyStatus) => LOOKS[status][0];
export const toneOf = (status: AnyStatus) => LOOKS[status][1];

export function Status({ of }: { of: AnyStatus }) {
  return <span class={`status ${toneOf(of)}`}>{wordFor(of)}</span>;
}
