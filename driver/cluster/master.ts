import { availableParallelism, totalmem } from 'node:os';
import { KindlingError } from '../../common/errors.ts';
import { leastExecutorMemory, MB, planMemory } from '../../common/executor-memory.ts';
import { engineSettings } from '../../common/settings/engine.ts';
import type { RawSettings } from '../../common/settings/setting.ts';

/** Each core is a process, so a slip of the finger must not start thousands. */
const MAX_LOCAL_CORES = 256;

/** What `spark.master` and the executor settings ask for. */
export interface ClusterShape {
  kind: 'local' | 'local-cluster' | 'k8s';
  executors: number;
  /** For each executor, as is `memory`. */
  cores: number;
  memory: number;
  /** From `local[N,maxFailures]`. */
  maxFailures?: number;
}

export function clusterShape(settings: RawSettings): ClusterShape {
  const master = engineSettings.master.read(settings);
  const shape = parse(master.replaceAll(' ', ''), settings);
  if (!shape) {
    throw new KindlingError(
      `spark.master is "${master}", but must be local[N], local[*], local-cluster[executors,cores,MB], k8s or k8s://URL, with numbers of 1 or more.`,
    );
  }
  if (shape.kind !== 'k8s' && shape.executors * shape.cores > MAX_LOCAL_CORES) {
    throw new KindlingError(
      `spark.master is "${master}", but one machine runs at most ${MAX_LOCAL_CORES} cores, each as a process.`,
    );
  }
  // Refuses too little memory here, and not in every executor.
  planMemory(shape.memory, shape.cores);
  return shape;
}

function parse(master: string, settings: RawSettings): ClusterShape | undefined {
  const memory = engineSettings.executorMemory.read(settings);
  if (master === 'k8s' || master.startsWith('k8s://')) {
    const executors = engineSettings.executorInstances.read(settings);
    const cores = engineSettings.executorCores.read(settings);
    return { kind: 'k8s', executors, cores, memory: memory ?? 1024 * MB };
  }
  const cluster = /^local-cluster\[([1-9]\d*),([1-9]\d*),([1-9]\d*)\]$/.exec(master);
  if (cluster) {
    const [executors, cores, megabytes] = cluster.slice(1).map(Number) as [number, number, number];
    return { kind: 'local-cluster', executors, cores, memory: megabytes * MB };
  }
  const local = /^local(?:\[(\*|[1-9]\d*)(?:,([1-9]\d*))?\])?$/.exec(master);
  if (!local) return undefined;
  const [, count = '1', failures] = local;
  const cores = count === '*' ? Math.min(availableParallelism(), MAX_LOCAL_CORES) : Number(count);
  const maxFailures = failures === undefined ? undefined : Number(failures);
  return { kind: 'local', executors: 1, cores, memory: memory ?? localMemory(cores), maxFailures };
}

function localMemory(cores: number): number {
  const machine = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.floor(Math.max(leastExecutorMemory(cores), Math.min(machine / 2, cores * 4096 * MB)));
}
