/** The events of a query. */
import { failureOf } from '../../events/failures.ts';
import type { Engine } from '../../jobs/engine.ts';
import { type Call, describeCall } from '../../rdd/lineage/call.ts';
import type { Relation } from '../plan/relation.ts';

const MOST_TEXT_LENGTH = 20_000;

const texts = new WeakMap<Relation, string>();

/** Remembers the SQL that a relation was made from, for the UI. */
export function withText(relation: Relation, text: string): Relation {
  texts.set(relation, text);
  return relation;
}

/** An action such as `show` puts operations of its own on top of the user's query. */
function textOf(relation: Relation): string | undefined {
  let below = relation;
  while (!texts.has(below) && 'input' in below) below = below.input;
  return texts.get(below);
}

/** Runs `body` as one execution, to which its jobs and fragments then belong. */
export async function reported<R>(
  engine: Engine,
  call: Call,
  relation: Relation,
  body: () => Promise<R>,
): Promise<R> {
  const { actions, events, redactor } = engine;
  // What a query runs on its way, such as a search for a pivot's values, is part of it.
  if (actions.labels.executionId !== undefined) return body();
  const executionId = engine.newId('execution');
  const description = actions.labels.description ?? describeCall(call);
  const sql = textOf(relation);
  const text = sql && redactor.text(sql).slice(0, MOST_TEXT_LENGTH);
  events.post({
    type: 'sqlStart',
    time: Date.now(),
    executionId,
    description,
    group: actions.labels.group,
    ...(text && { text }),
  });
  try {
    const result = await actions.withLabels({ executionId }, body);
    events.post({ type: 'sqlEnd', time: Date.now(), executionId });
    return result;
  } catch (error) {
    const failure = failureOf(error, describeCall(call), redactor);
    events.post({ type: 'sqlEnd', time: Date.now(), executionId, failure });
    throw error;
  }
}
