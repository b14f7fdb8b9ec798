import type { Class } from '../../../common/closure/contract.ts';
import { KindlingError } from '../../../common/errors.ts';
import type { Operator, Sink, StageCode } from '../../../common/protocol/plan.ts';
import type { Root } from '../../closure/capture.ts';
import { type Call, describeCall } from './call.ts';
import type { CacheCode, CapturedStage, Lineage, PublishedCode } from './lineage.ts';
import { oldestFirst } from './plan.ts';
import { Snapshot } from './snapshot.ts';

/** A task nests one stream in another for each operation, and its stack has an end. */
export const MAX_STAGE_DEPTH = 5000;

/** Captures the functions that compute `last`, with their variables as they are now. */
export function captureStage(last: Lineage, sink: Sink, sinkCall: Call): CapturedStage {
  return capture(last, sink, sinkCall, ({ cacheCode }) => cacheCode?.current);
}

/** Gives a persisted RDD code of its own, which later stages neither capture nor load again. */
export function cacheCodeOf(lineage: Lineage): CacheCode {
  const { engine, id } = lineage;
  const snapshot = new Snapshot<PublishedCode>();
  const publish = () => {
    const ownCodeOf = (member: Lineage) =>
      member === lineage ? undefined : member.cacheCode?.current;
    const captured = capture(lineage, { kind: 'collect' }, lineage.call, ownCodeOf);
    const code = { ...captured, id: engine.newId('stage') };
    engine.resources.publish('stage', code.id, { code: code.shipment });
    engine.cleaner.watch(code, { kind: 'stage', id: code.id });
    return code;
  };
  return {
    get current() {
      return snapshot.code;
    },
    refresh: ({ signal }) => snapshot.refresh(signal, engine.blocks.hasEverHeld(id), publish),
  };
}

function capture(
  last: Lineage,
  sink: Sink,
  sinkCall: Call,
  ownCodeOf: (member: Lineage) => PublishedCode | undefined,
): CapturedStage {
  const reached = oldestFirst(last, (member) => (ownCodeOf(member) ? [] : member.inputs));
  const members = reached.filter((member) => !ownCodeOf(member));
  checkDepth(members, sinkCall);
  const operators = new Map<number, Operator>();
  const upstream = new Map<number, PublishedCode>();
  const classes = new Set<Class>();
  for (const member of reached) {
    const { id, definition } = member;
    const own = ownCodeOf(member);
    if (own) upstream.set(id, own);
    else if (definition.operator) operators.set(id, definition.operator);
    for (const constructor of (own ?? definition).classes ?? []) classes.add(constructor);
  }
  const code: StageCode = { operators, sink };
  const calls = new Set([...members.map(({ call }) => call), sinkCall]);
  const captured = last.engine.shipper.capture([
    { value: code, label: `the job of ${sinkCall.method}()`, site: sinkCall.site },
    // Roots of their own, so that an error starts from the function that the user wrote.
    ...[...calls].flatMap(rootsOf),
    ...[...classes].map((value) => ({ value, label: `the class ${value.name} of a record` })),
  ]);
  return { ...captured, upstream };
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
    const depth =
      1 + member.inputs.reduce((most, input) => Math.max(most, depths.get(input) ?? 0), 0);
    depths.set(member, depth);
    if (depth <= MAX_STAGE_DEPTH) continue;
    throw new KindlingError(
      `${describeCall(call)} follows more than ${MAX_STAGE_DEPTH} operations with no shuffle or cache between them. Cut the lineage on the way, with checkpoint() and an action.`,
    );
  }
}
