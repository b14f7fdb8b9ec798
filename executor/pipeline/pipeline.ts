import { type Comparator, compareKeys } from '../../common/keys/order.ts';
import type { Operator, Part, Step, UserFunction } from '../../common/protocol/plan.ts';
import type { Batch, Batches, PairBatch } from '../../common/records/batches.ts';
import { decodeBatch } from '../../common/records/codec.ts';
import type { FragmentTask } from '../../common/sql/fragment.ts';
import type { Inspection } from '../../common/sql/scans.ts';
import { TaskContext } from '../../common/shared/task-context.ts';
import type { StateTask } from '../../common/streaming/operators.ts';
import { RecordSpool } from '../memory/spool.ts';
import { Combiner, forCombiners } from '../operators/combine.ts';
import { groupResults } from '../operators/group.ts';
import { GroupTable } from '../operators/group-table.ts';
import { batchesOf, RecordIterator } from '../operators/iterators.ts';
import { HashJoin } from '../operators/join.ts';
import { mapAsync } from '../operators/map-async.ts';
import type { PairSink } from '../operators/pairs.ts';
import { crossWith, zipWith } from '../operators/products.ts';
import { Sorter } from '../operators/sort.ts';
import type { KernelTask } from '../sql/task-kernel.ts';
import { keyedForState } from '../state/keys.ts';
import type { Workspace } from '../workspace.ts';
import { emitLoop, foldLoop, MAX_CHAIN, pairLoop } from './loops.ts';
import type { Sources } from './sources.ts';
import { isSync, type Stream, transform } from './streams.ts';

type Callable = (...args: unknown[]) => unknown;

const STEP_KINDS = new Set<Operator['kind']>([
  'map',
  'filter',
  'flatMap',
  'mapValues',
  'flatMapValues',
]);

const isStep = (operator: Operator): operator is Step => STEP_KINDS.has(operator.kind);

const isKept = ({ cache, code }: Part) => cache !== undefined || code !== undefined;

/** Instantiates the operators of a persisted RDD, and defines their classes. */
export type LoadCode = (code: number) => Promise<Map<number, Operator>>;

/**
 * Turns a task's parts into streams of batches. Opening a part does all the waiting that can be
 * done beforehand (fetching, sorting, aggregating), so that most streams are synchronous.
 */
export class Pipeline {
  readonly #parts: Part[];
  readonly #operators: Map<number, Operator>;
  readonly #loadCode: LoadCode;
  readonly #sources: Sources;
  readonly #workspace: Workspace;
  /** Batches start short and grow, so that `take` computes little more than it needs. */
  readonly #firstLength: number;

  constructor(
    parts: Part[],
    operators: Map<number, Operator>,
    loadCode: LoadCode,
    sources: Sources,
    workspace: Workspace,
    wanted = Infinity,
  ) {
    this.#parts = parts;
    this.#operators = operators;
    this.#loadCode = loadCode;
    this.#sources = sources;
    this.#workspace = workspace;
    this.#firstLength = Math.min(wanted, 16);
  }

  async open(part: Part): Promise<Batches> {
    if (isKept(part)) return this.#openKept(part);
    const { steps, origin } = this.#chain(part);
    if (origin === part) return this.#openUnfused(part);
    const input = await this.open(origin);
    return steps.length === 0
      ? input
      : transform(input, { push: emitLoop(steps, this.#firstLength) });
  }

  /** Sends all of a part's pairs to `sink`. */
  async feed(part: Part, sink: PairSink): Promise<void> {
    for await (const pairs of await this.#openPairs(part)) sink.add(pairs);
  }

  async fold(part: Part, state: unknown, step: UserFunction): Promise<unknown> {
    const { steps, origin } = this.#chain(part);
    const advance = foldLoop(steps, step);
    for await (const batch of await this.open(origin)) state = advance(state, batch);
    return state;
  }

  /** Its code has its own copies of the user's classes, so it runs to its end before ours goes on. */
  #openKept({ cache, code, ...part }: Part): Promise<Batches> {
    const workspace = this.#workspace;
    return workspace.classes.temporarily(() =>
      this.#sources.cache.compute(part, cache, async () => {
        const operators = code === undefined ? this.#operators : await this.#loadCode(code);
        return new Pipeline(this.#parts, operators, this.#loadCode, this.#sources, workspace).open(
          part,
        );
      }),
    );
  }

  /** The steps that end in `part` and can run as one loop, and the part that they start from. */
  #chain(part: Part): { steps: Step[]; origin: Part } {
    const steps: Step[] = [];
    let origin = part;
    while (!origin.source && !isKept(origin) && steps.length < MAX_CHAIN) {
      const operator = this.#operators.get(origin.rdd)!;
      if (isStep(operator)) steps.unshift(this.#bind(operator, origin));
      else if (operator.kind !== 'concat' || origin.inputs.length !== 1) break;
      origin = this.#parts[origin.inputs[0]!]!;
    }
    return { steps, origin };
  }

  #bind(step: Step, part: Part): Step {
    if (!step.perPartition) return step;
    const f = (step.f as Callable)(part.partition, this.#dataOf(part)) as UserFunction;
    return { kind: step.kind, f };
  }

  #dataOf({ data }: Part): unknown {
    return data && decodeBatch(data, this.#workspace.classes)[0];
  }

  async #openUnfused(part: Part): Promise<Batches> {
    // Unwinds the stack, which a long lineage would otherwise overflow.
    await undefined;
    if (part.source) return this.#sources.open(part, part.source);
    const inputs = part.inputs.map((position) => this.#parts[position]!);
    return this.#apply(this.#operators.get(part.rdd) as Exclude<Operator, Step>, part, inputs);
  }

  async #apply(operator: Exclude<Operator, Step>, part: Part, inputs: Part[]): Promise<Batches> {
    const workspace = this.#workspace;
    const [first, second] = inputs as [Part, Part];
    switch (operator.kind) {
      case 'mapPartitions': {
        const iterators: RecordIterator[] = [];
        for (const input of inputs) iterators.push(await this.#iterate(input));
        const records = await (operator.f as Callable)(part.partition, ...iterators);
        return batchesOf(records, this.#firstLength);
      }
      case 'compute': {
        const records = await (operator.compute as Callable)(this.#dataOf(part), part.partition);
        return batchesOf(records, this.#firstLength);
      }
      case 'mapAsync':
        return mapAsync(await this.open(first), operator.f as Callable, operator.concurrency);
      case 'pipe': {
        const { pipeThrough } = await import('../operators/pipe.ts');
        return pipeThrough(await this.open(first), operator.command, operator.env);
      }
      case 'concat':
        return this.#concat(inputs);
      case 'zip':
        return transform(await this.open(first), zipWith(await this.#iterate(second)));
      case 'cartesian': {
        const right = await RecordSpool.of(await this.open(second), workspace);
        return transform(await this.open(first), crossWith(right));
      }
      case 'combine': {
        const { aggregator, combined } = operator;
        const combiner = new Combiner(combined ? forCombiners(aggregator) : aggregator, workspace);
        await this.feed(first, combiner);
        return combiner.results();
      }
      case 'group': {
        const table = new GroupTable(inputs.length, workspace, 0);
        for (const [position, input] of inputs.entries())
          await this.feed(input, table.input(position));
        return groupResults(table, workspace);
      }
      case 'join': {
        const join = new HashJoin(operator.keep, workspace);
        await this.feed(second, join.build);
        return transform(await this.#openPairs(first), join);
      }
      case 'sort': {
        const compare = operator.compare as Comparator<unknown>;
        const sorter = new Sorter(compare, operator.ascending, workspace);
        await this.feed(first, sorter);
        return sorter.results();
      }
      case 'fragment': {
        const { runFragment } = await import('../sql/operators.ts');
        const parts = inputs.map((input) => () => this.open(input));
        const data = this.#dataOf(part) as FragmentTask;
        return runFragment(operator.fragment, data, parts, this.#kernelTask(part));
      }
      case 'keyForState':
        return keyedForState(await this.open(first), operator.start, operator.end);
      case 'state': {
        const { runStateful } = await import('../state/run.ts');
        const sorter = new Sorter(compareKeys, true, workspace);
        if (first) await this.feed(first, sorter);
        const data = this.#dataOf(part) as StateTask;
        return runStateful(operator.operator, data, sorter.results(), this.#kernelTask(part));
      }
      case 'inspect': {
        const { runInspection } = await import('../sql/operators.ts');
        return runInspection(
          operator.env,
          this.#dataOf(part) as Inspection,
          this.#kernelTask(part),
        );
      }
    }
  }

  #kernelTask({ partition }: Part): KernelTask {
    const attemptId = TaskContext.get()!.taskAttemptId();
    return { storage: this.#sources.storage, workspace: this.#workspace, partition, attemptId };
  }

  async *#concat(inputs: Part[]): AsyncGenerator<Batch> {
    for (const input of inputs) yield* await this.open(input);
  }

  async #openPairs(part: Part): Promise<Stream<PairBatch>> {
    if (part.source?.kind === 'shuffle' && !isKept(part)) {
      return this.#sources.openShuffle(part.partition, part.source);
    }
    const { steps, origin } = this.#chain(part);
    return transform(await this.open(origin), { push: pairLoop(steps, this.#firstLength) });
  }

  /** A user's iterator cannot wait, so input that does is first read to its end. */
  async #iterate(part: Part): Promise<RecordIterator> {
    const input = await this.open(part);
    const iterator = new RecordIterator(
      isSync(input) ? input : (await RecordSpool.of(input, this.#workspace)).drain(),
    );
    this.#workspace.onEnd(() => iterator.close());
    return iterator;
  }
}
