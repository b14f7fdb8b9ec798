import { createWriteStream, existsSync } from 'node:fs';
import { mkdir, rename, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { cachePath } from './cache.ts';
import type { Dataset } from './datasets.ts';

export interface Inputs {
  paths: string[];
  bytes: number;
}

function* chunks({ lines, line }: Dataset): Generator<string> {
  for (let start = 0; start < lines; start += 1000) {
    const end = Math.min(start + 1000, lines);
    let chunk = '';
    for (let index = start; index < end; index++) chunk += `${line(index)}\n`;
    yield chunk;
  }
}

async function cachedFile(dataset: Dataset): Promise<string> {
  const path = cachePath('bench', 'inputs', `${dataset.name}-${dataset.lines}.txt`);
  if (existsSync(path)) return path;

  console.error(`Generating ${path}`);
  await mkdir(dirname(path), { recursive: true });
  const draft = `${path}.${process.pid}.partial`;
  await pipeline(chunks(dataset), createWriteStream(draft, { highWaterMark: 2 ** 22 }));
  await rename(draft, path);
  return path;
}

/** The files that hold these datasets, generated on first use. */
export async function prepareInputs(datasets: Dataset[]): Promise<Inputs> {
  const inputs: Inputs = { paths: [], bytes: 0 };
  for (const dataset of datasets) {
    const path = await cachedFile(dataset);
    inputs.paths.push(path);
    inputs.bytes += (await stat(path)).size;
  }
  return inputs;
}
