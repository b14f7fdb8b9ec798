import type { Class } from '../../../common/closure/contract.ts';
import { KindlingError } from '../../../common/errors.ts';
import type { Operator, Sink, StageCode } from '../../../common/protocol/plan.ts';
import type { Root } from '../../closure/capture.ts';
import type { Captured } from '../../jobs/shipper.ts';
import { type Call, describeCall } from './call.ts';
import type { Lineage } from './lineage.ts';
import { oldestFirst } from './plan.ts';

/** A task nests one stream in another for each operation, and its stack has an end. */
export const MAX_STAGE_DEPTH = 5000;

/** Captures every function that computes `last` from its sources, as their variables are now. */
export function captureStage(last: Lineage, sink: Sink, sinkCall: Call): Captured {
  const members = oldestFirst(last, ({ inputs }) => inputs);
  checkDepth(members, sinkCall);
  const operators = new Map<number, Operator>();
  const classes = new Set<Class>();
  for (const { id, definition } of members) {
    if (definition.operator) operators.set(id, definition.operator);
    for (const constructor of definition.classes ?? []) classes.add(constructor);
  }
  const code: StageCode = { operators, sink };
  const calls = new Set([...members.map(({ call }) => call), sinkCall]);
  return last.engine.shipper.capture([
    { value: code, label: `the job of ${sinkCall.method}()`, site: sinkCall.site },
    // Roots of their own, so that an error starts from the function that the user wrote.
    ...[...calls].flatMap(rootsOf),
    ...[...classes].map((value) => ({ value, label: `the class ${value.name} of a record` })),
  ]);
}

function rootsOf({ method, site, shipped }: Call): Root[] {
  return shipped.map((value) => {
    const what = typeof value === 'function' ? 'function' : 'value';
    return { value, label: `the ${what} passed to ${method}()`, site };
  });
}

function checkDepth(members: Lineage[], call: Call): void {
  if (members.length <= MAX_STAGE_DEPTH) return;
  const depths = new Map<Lineage, number>();
  for (const member of members) {
    const depth = 1 + member.inputs.reduce((most, input) => Math.max(most, depths.get(input)!), 0);
    depths.set(member, depth);
    if (depth <= MAX_STAGE_DEPTH) continue;
    throw new KindlingError(
      `${describeCall(call)} follows more than ${MAX_STAGE_DEPTH} operations with no shuffle between them. Cut the lineage on the way, with checkpoint() and an action.`,
    );
  }
}
