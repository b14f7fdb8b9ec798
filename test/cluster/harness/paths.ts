import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

export const harnessDirectory = import.meta.dirname;
export const repositoryRoot = resolve(harnessDirectory, '../../..');

/** What is slow to make and outlives `cluster:down`: the Go programs and the image build's layers. */
export const cacheDirectory = join(homedir(), '.cache', 'kindling');

/** A path in `.cluster/`, which holds all the state of the running cluster. */
export function clusterPath(...segments: string[]): string {
  return join(repositoryRoot, '.cluster', ...segments);
}
