import { readFileSync } from 'node:fs';

function childrenOf(pid: number): number[] {
  try {
    const listing = readFileSync(`/proc/${pid}/task/${pid}/children`, 'latin1');
    return listing.match(/\d+/g)?.map(Number) ?? [];
  } catch {
    return [];
  }
}

/** Kills a process and, where Linux tells them, the commands that it started. */
export function killTree(pid: number): void {
  const children = childrenOf(pid);
  try {
    process.kill(pid, 'SIGKILL');
  } catch {
    // It has ended by itself.
  }
  children.forEach(killTree);
}
