import { readFileSync } from 'node:fs';
import { cpus, loadavg, release, totalmem, type } from 'node:os';

/** The two cores that every engine is held to, as `taskset` takes them. */
export function benchmarkCores(): string {
  if (process.platform !== 'linux') {
    throw new Error('The benchmark needs Linux: it pins cores with taskset and reads /proc.');
  }
  const allowed = /^Cpus_allowed_list:\s+(\S+)/m.exec(readFileSync('/proc/self/status', 'utf8'));
  const cores = allowed![1]!.split(',').flatMap((range) => {
    const [first = 0, last = first] = range.split('-').map(Number);
    return first < last ? [first, first + 1] : [first];
  });
  return cores.slice(0, 2).join(',');
}

/** The hardware, and how busy it is: figures from a loaded machine mean little. */
export function describeMachine(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const load = `load average ${loadavg()[0]!.toFixed(1)} at the start`;
  return `Cores ${benchmarkCores()} of ${cpus()[0]?.model}, ${memory}, ${type()} ${release()}, ${load}.`;
}
