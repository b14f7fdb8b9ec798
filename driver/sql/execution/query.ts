import type { OutputFolder } from '../../../common/files.ts';
import { StorageLevel } from '../../../common/shared/storage-level.ts';
import { type Environment, environmentOf } from '../../../common/sql/environment.ts';
import type { FragmentOutput } from '../../../common/sql/fragment.ts';
import { type Field, typeName } from '../../../common/sql/types.ts';
import type { ValueRow } from '../../../common/sql/values.ts';
import type { WriteTask } from '../../../common/sql/writes.ts';
import { type Call, call } from '../../rdd/lineage/call.ts';
import { deferredLineage } from '../../rdd/lineage/deferred.ts';
import { COUNT, indices, runAction } from '../../rdd/lineage/job.ts';
import type { Lineage } from '../../rdd/lineage/lineage.ts';
import { checkpoint, localCheckpoint, persist } from '../../rdd/operations/persistence.ts';
import { Analysis } from '../analyzer/analysis.ts';
import { analyze } from '../analyzer/analyzer.ts';
import type { Plan, Projected } from '../plan/plan.ts';
import type { Relation } from '../plan/relation.ts';
import { readsStream } from '../plan/streams.ts';
import { nodesOf } from '../plan/traversal.ts';
import { ranOutOfMemory } from '../planner/memory.ts';
import { Stages } from '../planner/stages.ts';
import type { Destination } from '../planner/strategy.ts';
import { treeOf } from './explain.ts';
import { queryError, withCaller } from './failure.ts';
import { placeQuery } from './placement.ts';
import { reported } from './reporting.ts';
import type { QuerySession } from './session.ts';

export type ExplainMode = 'simple' | 'extended' | 'formatted' | 'cost';

type Action<R> = (stages: Stages, query: Projected) => Promise<R>;
type OutputOf = (fields: Field[]) => FragmentOutput;

const VALUES: OutputOf = () => ({ kind: 'values' });
const OBJECTS: OutputOf = (fields) => ({ kind: 'objects', fields });

/** One use of a DataFrame: it analyzes the plan, and runs it. */
export class Query {
  readonly #session: QuerySession;
  readonly #relation: Relation;
  readonly #call: Call;
  #env: Environment;
  #analyzed: Promise<Projected> | undefined;

  constructor(session: QuerySession, relation: Relation, method = 'collect') {
    this.#session = session;
    this.#relation = relation;
    this.#call = call(method);
    this.#env = environmentOf(session.settings(), session.database);
  }

  get env(): Environment {
    return this.#env;
  }

  async schema(): Promise<Field[]> {
    return fieldsOf(await this.#analyze());
  }

  values(): Promise<ValueRow[]> {
    return this.#collect(() => this.#analyze(), VALUES);
  }

  objects(): Promise<object[]> {
    return this.#collect(() => this.#analyze(), OBJECTS);
  }

  /** Gives batches of rows, and holds one partition at a time. */
  async *iterate(): AsyncGenerator<object[]> {
    let planning: Stages | undefined;
    try {
      const lineage = await this.#act((stages, query) => {
        planning = stages;
        return lineageOf(query, 'partitions', OBJECTS, stages);
      });
      for (const partition of indices(0, lineage.partitions!)) {
        yield* await this.#act(async (stages) => {
          const job = await stages.prepare<object>(lineage, { kind: 'collect' });
          return job.runLazily(stages.signal!, partition);
        });
      }
    } finally {
      planning?.release();
    }
  }

  lineage(records: 'objects' | 'values' | 'columnar'): Lineage {
    const outputOf: OutputOf = records === 'objects' ? OBJECTS : () => ({ kind: records });
    return deferredLineage(this.#session.engine, this.#call, () =>
      this.#act((stages, query) => lineageOf(query, 'partitions', outputOf, stages)),
    );
  }

  write<R>(
    write: WriteTask,
    target: OutputFolder | undefined,
    commit: (records: unknown[]) => Promise<R>,
  ): Promise<R> {
    return this.#actOnce(async (stages, query) => {
      const lineage = await lineageOf(query, 'tasks', () => ({ kind: 'write', write }), stages);
      const job = await stages.prepare(lineage, { kind: 'collect' });
      if (!target) return commit(await job.run(stages.signal!));
      // Not sooner: only from now on would executors clear it away if the driver died.
      await (await stages.engine.storage.fileSystem(target.url)).output.open(target);
      return job.save(stages.signal!, target, commit);
    });
  }

  /** Computes the rows now, into the RDD checkpoint folder or else onto the executors. */
  checkpoint(folder: string | undefined): Promise<Relation> {
    return this.#actOnce(async (stages, query) => {
      const lineage = await lineageOf(query, 'partitions', () => ({ kind: 'pieces' }), stages);
      if (folder === undefined) {
        persist(lineage, StorageLevel.MEMORY_AND_DISK_SER);
        localCheckpoint(lineage, this.#call);
      } else {
        checkpoint(lineage, this.#call, folder);
      }
      await runAction(lineage, this.#call, COUNT, async () => {});
      return { kind: 'rdd', fields: fieldsOf(query), lineage, records: 'pieces' };
    });
  }

  async inputFiles(): Promise<string[]> {
    return [...new Set(filesOf((await this.#analyze()).plan))];
  }

  async explain(mode: ExplainMode): Promise<string> {
    const query = await this.#analyze();
    const { env } = this;
    if (readsStream(query.plan)) return `== Streaming Plan ==\n${treeOf(query.plan, env)}\n`;
    const stages = new Stages(this.#session.engine, env, this.#call, undefined);
    const { optimized, flow } = await placeQuery(query, 'driver', stages);
    const schema = fieldsOf(query).map(({ name, type }) => `${name}: ${typeName(type)}`);
    const sections = {
      'Analyzed Logical Plan':
        mode === 'extended' && `${schema.join(', ')}\n${treeOf(query.plan, env)}`,
      'Optimized Logical Plan':
        (mode === 'extended' || mode === 'cost') && treeOf(optimized, env, mode === 'cost'),
      'Physical Plan': treeOf(flow.plan, env),
    };
    return Object.entries(sections)
      .flatMap(([heading, text]) => (text ? [`== ${heading} ==\n${text}\n`] : []))
      .join('\n');
  }

  /** For a streaming query, whose batches each have their own time and random numbers. */
  analyzeBatch(env: Environment, batchId: number): Promise<Projected> {
    this.#env = env;
    return this.#analyze(BigInt(batchId) << 24n);
  }

  #analyze(salt = 0n): Promise<Projected> {
    const session = this.#session;
    return (this.#analyzed ??= session
      .ready()
      .then(() => {
        // A command that was still running, such as USE, may have changed the database.
        this.#env = { ...this.#env, database: session.database };
        const collect = (query: Projected) => this.#collect<ValueRow>(async () => query, VALUES);
        return analyze(this.#relation, new Analysis(session, this.#env, collect), salt);
      })
      .catch((error: unknown) => Promise.reject(withCaller(queryError(error), this.#call))));
  }

  #collect<Row>(query: () => Promise<Projected>, outputOf: OutputOf): Promise<Row[]> {
    return this.#actOnce(async (stages, analyzed) => {
      const collect = async (destination: Destination) =>
        stages.run<Row>(await lineageOf(analyzed, destination, outputOf, stages), {
          kind: 'collect',
        });
      try {
        return await collect('driver');
      } catch (error) {
        if (stages.hasExchanged || !ranOutOfMemory(error)) throw error;
        // The estimates promised that one task could hold it all.
        return collect('partitions');
      }
    }, query);
  }

  async #act<R>(body: Action<R>, query = () => this.#analyze()): Promise<R> {
    const { engine } = this.#session;
    try {
      return await engine.actions.run((signal) =>
        reported(engine, this.#call, this.#relation, async () => {
          const analyzed = await query();
          return body(new Stages(engine, this.#env, this.#call, signal), analyzed);
        }),
      );
    } catch (error) {
      throw queryError(error);
    }
  }

  /** For an action after which nothing reads its shuffles again. */
  #actOnce<R>(body: Action<R>, query?: () => Promise<Projected>): Promise<R> {
    return this.#act(
      (stages, analyzed) => body(stages, analyzed).finally(() => stages.release()),
      query,
    );
  }
}

async function lineageOf(
  query: Projected,
  destination: Destination,
  outputOf: OutputOf,
  stages: Stages,
): Promise<Lineage> {
  const { flow } = await placeQuery(query, destination, stages);
  return stages.lineageOf(flow, query.columns, outputOf(fieldsOf(query)));
}

function filesOf(plan: Plan): string[] {
  return nodesOf(plan).flatMap((node) => {
    if (node.kind !== 'scan') return [];
    const { origin } = node;
    if (origin.kind === 'cache') return filesOf(origin.query.plan);
    return (origin.kind === 'table' && origin.table.inputFiles?.()) || [];
  });
}

export function fieldsOf({ columns }: Projected): Field[] {
  return columns.map(({ name, type, nullable, metadata }) => ({
    name,
    type,
    nullable,
    ...(metadata && { metadata }),
  }));
}
