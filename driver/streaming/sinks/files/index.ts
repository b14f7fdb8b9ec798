import type { PendingFile } from '../../../../common/files.ts';
import { KindlingError } from '../../../../common/errors.ts';
import { environmentOf } from '../../../../common/sql/environment.ts';
import { AnalysisException } from '../../../../common/sql/errors.ts';
import { Options } from '../../../../common/sql/sources/options.ts';
import type { FileFormatName } from '../../../../common/sql/writes.ts';
import { absoluteUrl } from '../../../../common/storage/url.ts';
import { Query } from '../../../sql/execution/query.ts';
import type { QuerySession } from '../../../sql/execution/session.ts';
import type { Relation } from '../../../sql/plan/relation.ts';
import { planWrite, type PlannedWrite } from '../../../sql/writes/file-write.ts';
import type { Sink, SinkRun, SinkSpec } from '../sink.ts';
import { Attempt } from './attempt.ts';
import { ManifestWriter } from './manifest-writer.ts';
import type { Output } from './output.ts';
import { checkOutput } from './refusals.ts';

/** The spec's format is the short name of one that batch writes have. */
export async function fileSink(spec: SinkSpec): Promise<Sink> {
  const format = spec.format as FileFormatName;
  const { session, fields, mode } = spec;
  const options = new Options(spec.options);
  const path = spec.path ?? options.text('path');
  if (mode !== 'append') {
    throw new AnalysisException(
      'STREAMING_OUTPUT_MODE.UNSUPPORTED_DATASOURCE',
      `Files can only be added to, so the format ${format} has no ${mode} mode. Use append, or foreachBatch.`,
    );
  }
  if (path === undefined) {
    throw new KindlingError(
      `'path' is not specified. To write ${format}, give a folder to start().`,
    );
  }
  const url = absoluteUrl(path);
  const env = environmentOf(session.settings(), session.database);
  const planned = planWrite(fields, { ...spec, format }, env);
  const fileSystem = await session.engine.storage.fileSystem(url);
  const manifest = new ManifestWriter(fileSystem, url, options, env.settings);
  return new FileSink(session, planned, { url, fileSystem, manifest });
}

/** Each batch adds files of its own, which count from the moment that the manifest lists them. */
class FileSink implements Sink {
  readonly description: string;
  readonly isCasual = false;
  readonly #session: QuerySession;
  readonly #planned: PlannedWrite;
  readonly #output: Output;
  #latestAtStart = -1;
  #queryId = '';
  #isSwept = false;

  constructor(session: QuerySession, planned: PlannedWrite, output: Output) {
    this.description = `FileSink[${output.url}]`;
    this.#session = session;
    this.#planned = planned;
    this.#output = output;
  }

  async open(run: SinkRun): Promise<void> {
    const { manifest } = this.#output;
    this.#queryId = run.queryId;
    this.#latestAtStart = await manifest.load();
    await checkOutput(this.#output, this.#latestAtStart, run);
    if (this.#latestAtStart < 0) await manifest.create();
  }

  async write(batchId: number, rows: Relation): Promise<number | undefined> {
    const isDone = batchId <= this.#latestAtStart;
    const count = isDone ? undefined : await this.#attempt(batchId, rows);
    if (!this.#isSwept) {
      // Only now has each attempt of an earlier run either won or lost for good.
      this.#isSwept = true;
      for (const attempt of await Attempt.allIn(this.#output)) {
        if (attempt.batch <= batchId) await attempt.clearUp();
      }
    }
    return count;
  }

  async #attempt(batchId: number, input: Relation): Promise<number | undefined> {
    const { manifest } = this.#output;
    const attempt = Attempt.begin(this.#output, batchId);
    const commit = async (written: PendingFile[]) => {
      // A file without rows has a use only as the first, from which readers can take the schema.
      const files = written.filter(({ size, rows }) => size > 0 && (rows !== 0 || batchId === 0));
      await attempt.place(files);
      if (batchId === 0) await manifest.claimFor(this.#queryId);
      const isWinner = await manifest.claimBatch(batchId, files);
      return { isWinner, count: files.reduce((sum, { rows = 0 }) => sum + rows, 0) };
    };

    const { items, to } = this.#planned;
    const query = new Query(this.#session, { kind: 'select', input, items }, 'start');
    try {
      const { isWinner, count } = await query.write(to(attempt.target), attempt.target, (files) =>
        commit(files as PendingFile[]),
      );
      await attempt.clearUp(isWinner);
      return count;
    } catch (error) {
      await attempt.clearUp();
      // A driver that wins the batch clears its rival's attempt away, which makes that one fail.
      if (await manifest.hasBatchOf(this.#queryId, batchId).catch(() => false)) return undefined;
      throw error;
    }
  }
}
