import { readFileSync } from 'node:fs';

export function residentMiB(pid: number): number {
  const [, kib] = /VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'latin1'))!;
  return Math.round(Number(kib) / 1024);
}
