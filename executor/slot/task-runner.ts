import type { OutputTarget } from '../../common/files.ts';
import type {
  Releasable,
  SlotConfig,
  SlotRequest,
  TaskOutcome,
  TaskResult,
} from '../../common/protocol/messages.ts';
import type { Sink, StageCode, Task } from '../../common/protocol/plan.ts';
import type { TaskMetrics } from '../../common/protocol/task-metrics.ts';
import type { ClassTable } from '../../common/records/classes.ts';
import type { Batch } from '../../common/records/batches.ts';
import { encodeBatch } from '../../common/records/codec.ts';
import { engineSettings } from '../../common/settings/engine.ts';
import type { Partitioner } from '../../common/shared/partitioner.ts';
import { setTaskContext, TaskContext } from '../../common/shared/task-context.ts';
import { Storage } from '../../common/storage/storage.ts';
import { CacheAccess, type CacheServices } from '../blocks/cache-access.ts';
import { BlockClient } from '../blocks/client.ts';
import { DecodedCache } from '../blocks/decoded-cache.ts';
import { PartialCombiner } from '../operators/combine.ts';
import { batchesOf } from '../operators/iterators.ts';
import { Pipeline } from '../pipeline/pipeline.ts';
import { encodeResult } from '../pipeline/results.ts';
import { type DataServices, Sources } from '../pipeline/sources.ts';
import { mapStream } from '../pipeline/streams.ts';
import { ShuffleWriter } from '../shuffle/write.ts';
import { Workspace } from '../workspace.ts';
import { failureOf } from './error-report.ts';
import { Shipments, type TaskAccumulators } from './shipments.ts';

/** Runs a slot's tasks, one at a time, and keeps what is worth keeping between them. */
export class TaskRunner {
  readonly #config: SlotConfig;
  readonly #shipments: Shipments;
  readonly #services: DataServices & CacheServices;

  constructor(config: SlotConfig, ask: (request: SlotRequest) => Promise<Uint8Array>) {
    this.#config = config;
    this.#shipments = new Shipments(ask);
    this.#services = {
      ask,
      storage: new Storage(config.settings),
      client: new BlockClient(config.token, engineSettings.networkTimeout.read(config.settings)),
      decoded: new DecodedCache(),
      mapOutputs: (shuffle, version) => this.#shipments.mapOutputs(shuffle, version),
    };
  }

  async run(task: Task, metrics: TaskMetrics): Promise<TaskOutcome> {
    const workspace = new Workspace(
      this.#config,
      this.#shipments.classes,
      this.#services.decoded,
      metrics,
    );
    setTaskContext(new TaskContext(task, (listener) => workspace.onEnd(listener)));
    const outcome = await this.#attempt(task, workspace).catch(async (error: unknown) => {
      // The task's own error matters more than any that cleaning up after it may raise.
      await workspace.end().catch(() => {});
      return failureOf(error);
    });
    setTaskContext(undefined);
    return workspace.missing ? { kind: 'inputMissing', ...workspace.missing } : outcome;
  }

  release(what: Releasable): void {
    this.#shipments.release(what);
    if (what.kind === 'rdd') this.#services.decoded.dropRdd(what.id);
  }

  async #attempt(task: Task, workspace: Workspace): Promise<TaskOutcome> {
    const loading = this.#shipments.stage(task.stage);
    this.#askAhead(task);
    const stage = await loading;
    const accumulators: TaskAccumulators = [];
    const partitioner = stage.partitioner?.(accumulators)[0] as Partitioner | undefined;
    const { operators, sink } = stage.code(accumulators)[0] as StageCode;
    const sources = new Sources(
      this.#services,
      new CacheAccess(this.#services, workspace),
      workspace,
    );
    const wanted = sink.kind === 'collect' ? sink.limit : undefined;
    const loadCode = async (id: number) =>
      ((await this.#shipments.stage(id)).code(accumulators)[0] as StageCode).operators;
    const pipeline = new Pipeline(task.parts, operators, loadCode, sources, workspace, wanted);

    const output = await this.#drain(task, pipeline, sink, partitioner, workspace);
    await workspace.end();
    workspace.metrics.recordsOut = workspace.rowsOut ?? workspace.metrics.recordsOut;
    const result: TaskResult = { records: [], heapBytes: 0, digest: 0, ...output };
    const updates = accumulators.filter(([, accumulator]) => !accumulator.isZero());
    if (updates.length > 0) result.accumulators = encodeBatch(updates, workspace.classes);
    return { kind: 'succeeded', result };
  }

  /** Each is a round trip to the driver. Whatever fails here fails again where it is needed. */
  #askAhead({ parts }: Task): void {
    for (const { code, source } of parts) {
      if (code !== undefined) this.#shipments.stage(code).catch(() => {});
      if (source?.kind !== 'shuffle') continue;
      this.#shipments.mapOutputs(source.shuffle, source.version).catch(() => {});
    }
  }

  async #drain(
    task: Task,
    pipeline: Pipeline,
    sink: Sink,
    partitioner: Partitioner | undefined,
    workspace: Workspace,
  ): Promise<Partial<TaskResult>> {
    const root = task.parts[0]!;
    switch (sink.kind) {
      case 'shuffle': {
        const writer = new ShuffleWriter(partitioner!, workspace);
        const combiner = sink.aggregator && new PartialCombiner(sink.aggregator, writer, workspace);
        await pipeline.feed(root, combiner ?? writer);
        combiner?.flush();
        return { digest: writer.publish({ shuffle: task.stage, attemptId: task.attemptId }) };
      }
      case 'collect':
        return encodeResult(await pipeline.open(root), workspace, sink.limit);
      case 'fold': {
        const start = sink.start as (partition: number) => unknown;
        const finish = sink.finish as (state: unknown, classes: ClassTable) => Batch;
        const state = await pipeline.fold(root, start(task.partition), sink.step);
        return encodeResult(batchesOf(finish(state, workspace.classes), 1), workspace);
      }
      case 'save': {
        const { writePartition } = await import('../formats/write.ts');
        const { output, partition, attemptId } = task;
        const { storage } = this.#services;
        let count = 0;
        const records = mapStream(await pipeline.open(root), (batch) => {
          count += batch.length;
          return batch;
        });
        const file = await writePartition(
          storage,
          output as OutputTarget,
          partition,
          attemptId,
          records,
          workspace.classes,
        );
        workspace.metrics.outputBytes = file.size;
        workspace.rowsOut = count;
        return encodeResult([[file]], workspace);
      }
    }
  }
}
