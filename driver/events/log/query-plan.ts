import type { EventOf, PlanNode } from '../events.ts';

/** Spark's parser refuses JSON that nests 1,000 deep, and each node takes two levels. */
const MAX_NODES = 400;

/** Each update repeats the whole tree, so that of a long recursion has only its latest fragments. */
const MAX_FRAGMENTS = 40;

interface SparkPlanInfo {
  nodeName: string;
  simpleString: string;
  children: SparkPlanInfo[];
  metadata: object;
  metrics: never[];
}

type Fragment = Pick<EventOf<'sqlFragment'>, 'rddId' | 'inputRddIds' | 'plan'>;

function node(nodeName: string, simpleString: string, children: SparkPlanInfo[]): SparkPlanInfo {
  return { nodeName, simpleString, children, metadata: {}, metrics: [] };
}

function linesOf({ simpleString, children }: SparkPlanInfo, depth: number): string[] {
  const below = children.flatMap((child) => linesOf(child, depth + 1));
  return ['  '.repeat(depth) + simpleString, ...below];
}

/** Spark knows a query as one tree, which each update replaces. This joins the fragments into it. */
export class QueryPlan {
  readonly #fragments = new Map<number, Fragment>();

  add(fragment: Fragment): void {
    this.#fragments.set(fragment.rddId, fragment);
    const [oldest] = this.#fragments.keys();
    if (this.#fragments.size > MAX_FRAGMENTS) this.#fragments.delete(oldest!);
  }

  toSpark(): { physicalPlanDescription: string; sparkPlanInfo: SparkPlanInfo } {
    const drawn = new Set<number>();
    let room = MAX_NODES;

    const drawOperator = ({ name, description, children }: PlanNode): SparkPlanInfo[] =>
      room-- > 0 ? [node(name, description, children.flatMap(drawOperator))] : [];

    const drawFragment = (rddId: number): SparkPlanInfo[] => {
      const fragment = this.#fragments.get(rddId);
      if (!fragment || drawn.has(rddId) || room-- <= 0) return [];
      drawn.add(rddId);
      const operators = drawOperator(fragment.plan);
      const inputs = fragment.inputRddIds.flatMap(drawFragment);
      return [node('Fragment', `Fragment (RDD ${rddId})`, [...operators, ...inputs])];
    };

    // A fragment is planned after its inputs, so the newest is nearest to the result.
    const newestFirst = [...this.#fragments.keys()].reverse();
    const sparkPlanInfo = node('Query', 'Query', newestFirst.flatMap(drawFragment));
    return { physicalPlanDescription: linesOf(sparkPlanInfo, 0).join('\n'), sparkPlanInfo };
  }
}
