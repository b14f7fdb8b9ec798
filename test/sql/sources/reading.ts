import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { FileSplit } from '../../../common/files.ts';
import { ClassTable } from '../../../common/records/classes.ts';
import { environmentOf } from '../../../common/sql/environment.ts';
import { Options } from '../../../common/sql/sources/options.ts';
import { parseSchema } from '../../../common/sql/syntax/index.ts';
import { type Field, structOf, typeName } from '../../../common/sql/types.ts';
import type { ValueRow } from '../../../common/sql/values.ts';
import { Storage } from '../../../common/storage/storage.ts';
import { columnarFormat } from '../../../driver/sql/sources/columnar.ts';
import * as textFormats from '../../../driver/sql/sources/text-formats.ts';
import { inspectFiles, scanFiles } from '../../../executor/sql/scans/files.ts';
import { TaskKernel } from '../../../executor/sql/task-kernel.ts';
import { Workspace } from '../../../executor/workspace.ts';

const FORMATS = {
  csv: textFormats.csvFormat,
  json: textFormats.jsonFormat,
  text: textFormats.textFormat,
  libsvm: textFormats.libsvmFormat,
  parquet: columnarFormat({ isMultiThreaded: true }),
  orc: columnarFormat({ isMultiThreaded: false }),
};

export type Format = keyof typeof FORMATS;

export const env = environmentOf({ 'spark.sql.session.timeZone': 'UTC' });

export interface Reading {
  options?: Record<string, string>;
  schema?: string | Field[];
  /** The positions at which the file is split. */
  cuts?: number[];
  limit?: number;
}

/** Gives a task's kernel to `use`, in this process, where its warnings can be seen. */
export async function withKernel<T>(use: (kernel: TaskKernel) => Promise<T>): Promise<T> {
  const scratch = mkdtempSync(join(tmpdir(), 'kindling-test-'));
  const memory = { heapBytes: 2 ** 28, bufferBytes: 2 ** 24 };
  const config = { settings: {}, token: '', executorId: '0', folder: scratch, scratch, ...memory };
  const workspace = new Workspace(config, new ClassTable(), { trimTo() {} });
  const task = { storage: new Storage({}), workspace, partition: 0, attemptId: 0 };
  try {
    return await use(
      await TaskKernel.open(task, env, { cores: 1, threads: 1, keepsFooters: false }),
    );
  } finally {
    await workspace.end();
    rmSync(scratch, { recursive: true });
  }
}

/** Plays the driver's and the tasks' parts in reading one file. */
export function readFile(format: Format, url: string, reading: Reading = {}) {
  const { options = {}, cuts = [], limit } = reading;
  const fileSize = statSync(url).size;
  const splitOf = (start: number, end: number) => ({ url, start, end, fileSize, constants: [] });
  const splits = [0, ...cuts].map((start, i) => splitOf(start, cuts[i] ?? fileSize));
  return withKernel(async (kernel) => {
    const request = { kind: 'files', format, options } as const;
    const content = await FORMATS[format].describe({
      env,
      options: new Options(options),
      files: [splitOf(0, fileSize)],
      schema: typeof reading.schema === 'string' ? parseSchema(reading.schema) : reading.schema,
      split: () => splits.map((split) => [split]),
      async inspect<Answer>(tasks: FileSplit[][], question?: unknown) {
        const answers = [];
        for (const files of tasks)
          answers.push(await inspectFiles(kernel, { ...request, files, question }));
        return answers as Answer[];
      },
    });
    const schema = content?.schema ?? [];
    const types = schema.map(({ type }) => type);
    const scan = {
      ...request,
      schema,
      columns: [...schema.keys()],
      filters: [],
      limit,
      files: splits,
    };
    const sql = await scanFiles(
      kernel,
      { ...scan, options: { ...options, ...content?.options } },
      types,
    );
    const batches: ValueRow[][] = [];
    for await (const batch of kernel.batches(sql, types)) batches.push(batch);
    return { type: typeName(structOf(schema)), rows: batches.flat() };
  });
}
