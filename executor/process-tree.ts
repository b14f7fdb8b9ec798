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

/**
 * The bytes that a process and its descendants hold, or zero where Linux does not tell. Pages of
 * files are left out: the processes share them, and the kernel takes them back before it kills.
 */
export function memoryOfTree(pid: number): number {
  try {
    const status = readFileSync(`/proc/${pid}/status`, 'latin1');
    const own = 1024 * Number(/^RssAnon:\s*(\d+) kB/m.exec(status)?.[1] ?? 0);
    return childrenOf(pid).reduce((sum, child) => sum + memoryOfTree(child), own);
  } catch {
    return 0;
  }
}
