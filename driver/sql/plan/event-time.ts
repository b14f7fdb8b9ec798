/** Follows a watermark's column through a plan: into its aliases, its windows and their times. */
import { type Attribute, calledName, type Expression } from './expression.ts';
import type { Item, Plan } from './plan.ts';

export interface EventTime {
  /** A timestamp, or a window, which counts by its end. */
  column: Attribute;
  /** The watermark's delay, in milliseconds. */
  delay: number;
}

/** The `operation` of the expression that gives a stream's row its own session, before any merging. */
export const SESSION = 'session_window';
export const WINDOW_TIME = 'window_time';

export const isTimeWindow = (value: Expression) =>
  ['$window', '$tumbling_window'].includes(calledName(value) ?? '');

/** The delays by the ids of the columns. */
type Delays = ReadonlyMap<number, number>;

const known = new WeakMap<Plan, Delays>();

/** Those of these columns of the plan that a watermark is about. */
export function eventTimesOf(plan: Plan, columns = plan.output): EventTime[] {
  const delays = delaysOf(plan);
  return columns.flatMap((column) =>
    delays.has(column.id) ? { column, delay: delays.get(column.id)! } : [],
  );
}

/** The timestamp by which an event time counts. */
export function timestampOf(column: Attribute): Expression {
  const { type, nullable } = column;
  if (type.kind !== 'struct') return column;
  return { kind: 'field', ordinal: 1, args: [column], type: type.fields[1]!.type, nullable };
}

function delaysOf(plan: Plan): Delays {
  if (!known.has(plan)) known.set(plan, follow(plan));
  return known.get(plan)!;
}

function follow(plan: Plan): Delays {
  const below = new Map(plan.inputs.flatMap((input) => [...delaysOf(input)]));
  const derived = (items: Item[]) =>
    items.flatMap(({ attribute, value }): [number, number][] => {
      const delay = delayOf(value, below);
      return delay === undefined ? [] : [[attribute.id, delay]];
    });
  switch (plan.kind) {
    case 'streaming':
      return plan.step.kind === 'watermark'
        ? new Map([[plan.reads[0]!.id, plan.step.delay]])
        : below;
    case 'project':
      return new Map([...below, ...derived(plan.items)]);
    case 'generate':
      return new Map([...below, ...derived([{ attribute: plan.element, value: plan.array }])]);
    case 'aggregate':
      return new Map(derived(plan.keys));
    case 'setOperation':
      // As in Spark, a union's columns are those of its first input.
      return new Map(
        derived(plan.columns.map((attribute, i) => ({ attribute, value: plan.sides[0]![i]! }))),
      );
    default:
      return below;
  }
}

function delayOf(value: Expression, below: Delays): number | undefined {
  if (value.kind === 'attribute') return below.get(value.id);
  const operation = value.kind === 'native' ? value.operation : calledName(value);
  const [first] = value.args as [Expression];
  if (isTimeWindow(value) || operation === SESSION) return delayOf(first, below);
  // Its argument is the end of the window.
  return operation === WINDOW_TIME && first.kind === 'field'
    ? delayOf(first.args[0]!, below)
    : undefined;
}
