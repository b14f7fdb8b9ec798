import type { Task } from '../../common/protocol/plan.ts';
import type { RddInfo } from '../events/events.ts';
import type { StageSpec } from '../scheduler/events.ts';

/** A stage as the engine runs it. */
export interface Stage extends StageSpec {
  /** Such as "count at job.ts:12:4". */
  readonly name: string;
  parents(): readonly Stage[];
  /** The RDDs that its tasks compute, from the last to the first. */
  rdds(): RddInfo[];
  /** What a task must do, given what is cached at this moment. */
  describe(partition: number, executor: string): Pick<Task, 'parts' | 'output'>;
}
