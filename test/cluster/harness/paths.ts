import { createHash } from 'node:crypto';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

export const harnessDirectory = import.meta.dirname;
export const repositoryRoot = resolve(harnessDirectory, '../../..');

/** What is slow to make and outlives `cluster:down`: the Go programs and the image build's layers. */
export const cacheDirectory = join(homedir(), '.cache', 'kindling');

/** Holds `prometheus` and `promtool`, unless the machine has its own. */
export const prometheusDirectory = join(cacheDirectory, 'prometheus');

/** A path in `.cluster/`, which holds all the state of the running cluster. */
export function clusterPath(...segments: string[]): string {
  return join(repositoryRoot, '.cluster', ...segments);
}

/** The parent of every container's cgroup, named after the checkout so that two clusters can coexist. */
export const cgroupName = `kindling-cluster-${shortHash(repositoryRoot)}`;

/** A digest that is short enough for a file name. */
export function shortHash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

/** The DNS server rereads the hosts files that appear here. The cluster has a `/run` of its own. */
export const dnsDirectory = '/run/cluster-dns';
