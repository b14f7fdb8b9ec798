/**
 * Resolved plans. Columns go by id, so their order in a node means nothing. A node gives all that
 * it has, its input's columns included, until the optimizer prunes its `output`.
 */
import type { ValueRow } from '../../../common/sql/values.ts';
import type { Lineage } from '../../rdd/lineage/lineage.ts';
import type { Stream } from '../../streaming/sources/source.ts';
import type { CachedQuery } from '../execution/cache.ts';
import type { Observer } from '../execution/observer.ts';
import type { Feed } from '../planner/flow.ts';
import type { SourceFilter, Table } from '../sources/table.ts';
import { type Attribute, type Expression, newAttribute, type SortKey } from './expression.ts';
import type { JoinType } from './relation.ts';
import type { StreamStep } from './streams.ts';

/** A column that a node computes. */
export interface Item {
  attribute: Attribute;
  value: Expression;
}

/** A plan, and those of its columns that someone wants, in order. */
export interface Projected {
  plan: Plan;
  columns: Attribute[];
}

/** Rows that are read and not computed. */
export type Origin =
  | { kind: 'table'; table: Table; filters: SourceFilter[]; limit?: number }
  /** A streaming query puts each batch's origin in its place. */
  | { kind: 'stream'; stream: Stream }
  | { kind: 'local'; rows: ValueRow[] }
  | { kind: 'range'; start: bigint; step: bigint; count: bigint; partitions: number | undefined }
  /** Its records have all of `columns`, whichever are wanted. */
  | {
      kind: 'rdd';
      lineage: Lineage;
      records: 'rows' | 'pieces';
      columns: Attribute[];
      rows?: number | undefined;
    }
  | { kind: 'cache'; cached: CachedQuery; query: Projected; recursion?: Recursion };

/** A query whose whole plan is known only once its rounds have run. Until then its first two stand for it. */
export interface Recursion {
  /** It may stop once it has this many rows. */
  wanted?: number;
  unroll(wanted: number | undefined): Promise<Projected>;
}

export type Operation =
  /** `positions` gives each column's place in the origin, by id. */
  | { kind: 'scan'; origin: Origin; positions: ReadonlyMap<number, number> }
  /** What the planner leaves of a scan or an exchange. */
  | { kind: 'feed'; feed: Feed }
  | { kind: 'project'; items: Item[] }
  | { kind: 'filter'; condition: Expression }
  | {
      kind: 'join';
      type: Exclude<JoinType, 'cross'>;
      condition?: Expression;
      isLateral?: boolean;
      /** Whether the optimizer has put it in its place, where DuckDB must leave it. */
      isOrdered?: boolean;
    }
  | { kind: 'aggregate'; keys: Item[]; items: Item[] }
  /** All of its window calls have the same partition keys. */
  | { kind: 'window'; items: Item[] }
  | { kind: 'generate'; array: Expression; element: Attribute; outer: boolean }
  /**
   * `sides` has, for each input, the columns that become `columns`. With `spans`, each input has
   * rows only in its own range of the partitions.
   */
  | {
      kind: 'setOperation';
      operation: 'union' | 'intersect' | 'except';
      all: boolean;
      columns: Attribute[];
      sides: Attribute[][];
      spans?: [start: number, end: number][];
    }
  | { kind: 'sort'; keys: SortKey[]; global: boolean }
  | { kind: 'limit'; limit: number | undefined; offset: number }
  | { kind: 'repartition'; partitions: number | undefined; by: Expression[]; byRange: SortKey[] }
  | { kind: 'coalesce'; partitions: number }
  | { kind: 'broadcastHint' }
  /** It passes its rows on, and the observer learns of a number that each has. */
  | { kind: 'observe'; value: Expression; observer: Observer }
  | { kind: 'streaming'; step: StreamStep; reads: Attribute[] };

export type Plan = Operation & { inputs: Plan[]; output: Attribute[] };

export type PlanOf<Kind extends Plan['kind']> = Extract<Plan, { kind: Kind }>;

export function itemOf(value: Expression, name = value.name ?? 'value'): Item {
  return { attribute: value.kind === 'attribute' ? value : newAttribute(name, value), value };
}

export const attributesOf = (items: Item[]) => items.map(({ attribute }) => attribute);

export const isComputed = ({ attribute, value }: Item) =>
  value.kind !== 'attribute' || value.id !== attribute.id;

export function uniqueById(attributes: Attribute[]): Attribute[] {
  return [...new Map(attributes.map((attribute) => [attribute.id, attribute])).values()];
}

export function uniqueItems(items: Item[]): Item[] {
  return [...new Map(items.map((item) => [item.attribute.id, item])).values()];
}

/** A node that gives every column that it has. */
export function node(operation: Operation, ...inputs: Plan[]): Plan {
  const plan = { ...operation, inputs, output: [] } as Plan;
  plan.output = availableIn(plan, (operation as Partial<Plan>).output ?? []);
  return plan;
}

function availableIn(plan: Plan, own: Attribute[]): Attribute[] {
  const passed = plan.inputs.flatMap(({ output }) => output);
  switch (plan.kind) {
    case 'scan':
    case 'feed':
      return own;
    case 'project':
    case 'window':
      return [...passed, ...attributesOf(plan.items)];
    case 'generate':
      return [...passed, plan.element];
    case 'aggregate':
      return attributesOf([...plan.keys, ...plan.items]);
    case 'setOperation':
      return plan.columns;
    case 'streaming':
      return plan.step.kind === 'records' ? plan.step.columns : passed;
    case 'join':
      return plan.type === 'semi' || plan.type === 'anti' ? plan.inputs[0]!.output : passed;
    default:
      return passed;
  }
}

export function scan(origin: Origin, output: Attribute[]): Plan {
  const positions = new Map(output.map(({ id }, position) => [id, position]));
  return { kind: 'scan', origin, positions, inputs: [], output };
}

export const oneRow = () => scan({ kind: 'local', rows: [[]] }, []);

export function project(input: Plan, items: Item[]): Plan {
  const computed = items.filter(isComputed);
  return computed.length === 0 ? input : node({ kind: 'project', items: computed }, input);
}

export function filter(input: Plan, condition: Expression | undefined): Plan {
  return condition ? node({ kind: 'filter', condition }, input) : input;
}

export function distinct(input: Plan, columns: Attribute[]): Plan {
  const keys = uniqueById(columns).map((column) => itemOf(column));
  // An aggregate without keys would make a row of none.
  if (keys.length === 0) return node({ kind: 'limit', limit: 1, offset: 0 }, input);
  return node({ kind: 'aggregate', keys, items: [] }, input);
}
