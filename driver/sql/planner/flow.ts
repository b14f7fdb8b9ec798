import type { InputData } from '../../../common/sql/fragment.ts';
import type { ValueRow } from '../../../common/sql/values.ts';
import type { Lineage } from '../../rdd/lineage/lineage.ts';
import type { Attribute } from '../plan/expression.ts';
import type { Plan } from '../plan/plan.ts';

/** Where a fragment's leaf gets its rows. */
export interface Feed {
  /** For `EXPLAIN`, as is `upstream`, the fragment that wrote the rows. */
  description: string;
  upstream?: Plan;
  rows: number;
  /** The RDD that it reads, if any. */
  lineage?: Lineage;
  /** For stored pieces: the positions of the wanted columns. */
  columns?: number[];
  /** A few rows that are written into the SQL itself. */
  inline?: ValueRow[];
  /** What one task reads, with the partitions of `lineage` that hold it. */
  read(partition: number): { data: InputData; parts?: number[] };
}

/** A fragment in the making: a plan over feeds, which runs once for each partition. */
export interface Flow {
  plan: Plan;
  partitions: number;
  /** Rows that agree in one of these lists of column ids are in the same partition. */
  clusters: number[][];
}

export function flowOf(
  feed: Feed,
  output: Attribute[],
  partitions: number,
  clusters: number[][] = [],
): Flow {
  return { plan: { kind: 'feed', feed, inputs: [], output }, partitions, clusters };
}

/** The flow with one more operator, which leaves each row in its partition. */
export function extend(flow: Flow, operator: Plan, ...otherInputs: Plan[]): Flow {
  return { ...flow, plan: { ...operator, inputs: [flow.plan, ...otherInputs] } };
}

/** Reads some partitions of an RDD in each task. With one group, every task reads that. */
export function storedFeed(
  stored: Pick<Feed, 'description' | 'upstream' | 'rows' | 'columns'> & { lineage: Lineage },
  kind: 'pieces' | 'rows',
  groups: number[][],
): Feed {
  return {
    ...stored,
    read(partition) {
      const parts = groups[groups.length === 1 ? 0 : partition] ?? [];
      return {
        data: parts.length > 0 ? { kind, parts: parts.length } : { kind: 'nothing' },
        parts,
      };
    },
  };
}
