import type { OutputFolder } from '../../../common/files.ts';
import type { CacheOrder, Part, Task } from '../../../common/protocol/plan.ts';
import type { RddInfo } from '../../events/events.ts';
import type { Stage } from '../../jobs/stage.ts';
import { type Call, describeCall } from './call.ts';
import type { CapturedStage, Lineage, PublishedCode } from './lineage.ts';
import { oldestFirst } from './plan.ts';

/** A union may have thousands, which nobody wants to see drawn. */
const MOST_LISTED_RDDS = 100;

/** The RDDs that one task computes together: `last`, and all that it reads without a shuffle. */
export class RddStage implements Stage {
  readonly id: number;
  readonly name: string;
  /** Held so that the broadcasts in it outlive the stage. */
  readonly code: CapturedStage;
  readonly #last: Lineage;
  readonly #output: OutputFolder | undefined;

  constructor(last: Lineage, call: Call, code: CapturedStage, output?: OutputFolder) {
    this.id = last.engine.newId('stage');
    this.name = describeCall(call);
    this.code = code;
    this.#last = last;
    this.#output = output;
  }

  get partitions(): number {
    return this.#last.partitions!;
  }

  parents(): Stage[] {
    const { blocks } = this.#last.engine;
    const isComputed = ({ id, partitions }: Lineage) => blocks.cachedPartitions(id) !== partitions;
    return oldestFirst(this.#last, (member) => (isComputed(member) ? member.inputs : []))
      .filter(isComputed)
      .flatMap(({ definition }) => definition.exchange?.stage ?? []);
  }

  rdds(): RddInfo[] {
    const members = oldestFirst(this.#last, ({ inputs }) => inputs).reverse();
    return members.filter((member, i) => i < MOST_LISTED_RDDS || member.isPersisted).map(infoOf);
  }

  preferred(partition: number): readonly string[] {
    const home = this.#last.definition.home?.(partition);
    if (home !== undefined) return [home];
    if (this.#last.engine.blocks.isEmpty) return [];
    const parts = this.#parts(partition, () => undefined);
    const source = parts.find((part) => part.source?.kind === 'cached')?.source;
    return source?.kind === 'cached' ? source.holders.map(({ id }) => id) : [];
  }

  describe(partition: number, executor: string): Pick<Task, 'parts' | 'output'> {
    const parts = this.#parts(partition, (member, index) => cacheOrder(member, index, executor));
    return { parts, output: this.#output };
  }

  /** Lists the partitions that a task needs, nearest first, and stops at those that are cached. */
  #parts(
    first: number,
    orderOf: (member: Lineage, partition: number) => CacheOrder | undefined,
  ): Part[] {
    const { blocks, cluster } = this.#last.engine;
    const wanted: Wanted[] = [{ member: this.#last, partition: first }];
    const positions = new Map<string, number>();
    const positionOf = (input: Wanted) => {
      const key = `${input.member.id}/${input.partition}/${input.within?.id}`;
      if (!positions.has(key)) positions.set(key, wanted.push(input) - 1);
      return positions.get(key)!;
    };

    const parts: Part[] = [];
    for (const { member, partition, within } of wanted) {
      const block = { rdd: member.id, partition };
      const holders = blocks.holdersOf(block).map((id) => cluster.addressOf(id));
      if (holders.length > 0) {
        const { deserialized } = member.level;
        parts.push({ ...block, inputs: [], source: { kind: 'cached', holders, deserialized } });
        continue;
      }
      const { inputs = [], ...made } = member.definition.recipe(partition);
      const own = member.definition.isLate
        ? member.cacheCode?.current
        : (within ?? this.code).upstream.get(member.id);
      parts.push({
        ...block,
        ...made,
        inputs: inputs.map(([member, partition]) =>
          positionOf({ member, partition, within: own ?? within }),
        ),
        cache: orderOf(member, partition),
        code: own?.id,
      });
    }
    return parts;
  }
}

interface Wanted {
  member: Lineage;
  partition: number;
  /** The persisted RDD's code that needs it, if the stage's own does not. */
  within?: PublishedCode;
}

function infoOf({ id, name, call, parents, partitions = 0, isPersisted, level }: Lineage): RddInfo {
  const { useDisk, useMemory, deserialized } = level;
  return {
    id,
    name: name ?? call.method,
    callSite: describeCall(call),
    parentIds: parents.slice(0, MOST_LISTED_RDDS).map((parent) => parent.id),
    partitions,
    ...(isPersisted && { storageLevel: { useDisk, useMemory, deserialized } }),
  };
}

function cacheOrder(member: Lineage, partition: number, executor: string): CacheOrder | undefined {
  if (!member.isPersisted) return undefined;
  const { useMemory, useDisk, deserialized, replication } = member.level;
  const others =
    replication > 1 ? member.engine.cluster.peers.filter(({ id }) => id !== executor) : [];
  const replicas = others
    .slice(0, replication - 1)
    .map((_, copy) => others[(partition + copy) % others.length]!);
  return { useMemory, useDisk, deserialized, replicas };
}
