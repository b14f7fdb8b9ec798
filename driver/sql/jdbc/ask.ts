import type {
  Database,
  Description,
  ExistingTable,
  JdbcQuestion,
} from '../../../common/sql/jdbc/tasks.ts';
import { inspectAll } from '../execution/inspect.ts';
import type { QuerySession } from '../execution/session.ts';

interface Answers {
  describe: Description;
  findTable: ExistingTable | null;
  createStage: boolean;
  publishStage: null;
  dropStage: null;
}

/** Only executors connect to a database, so even a small question is a task. */
export async function ask<Question extends JdbcQuestion>(
  session: QuerySession,
  database: Database,
  question: Question,
): Promise<Answers[Question['step']]> {
  const [answer] = await inspectAll(session, [{ kind: 'jdbc', database, ...question }]);
  return answer as Answers[Question['step']];
}
