import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { run } from '../command.ts';
import type { Image } from '../images/store.ts';
import { cgroupName } from '../paths.ts';
import type { ContainerLog } from './container-log.ts';
import type { OciSpec } from './oci-spec.ts';

export interface Exit {
  exitCode: number;
  reason: 'Completed' | 'Error' | 'OOMKilled' | 'StartError';
}

/** One run of a container. */
export interface ContainerProcess {
  id: string;
  /** False if runc could not start its command. */
  started: boolean;
  /** Resolves once all its processes are gone, and its bundle and cgroup with them. */
  exited: Promise<Exit>;
  /** Signals its PID 1, if that is still there. */
  kill(signal: 'TERM' | 'KILL'): void;
  /** Runs a command inside it, and rejects if that fails. */
  exec(command: string[]): Promise<unknown>;
}

const stateDirectory = '/run/runc';
const runc = (...args: string[]) => run('runc', [`--root=${stateDirectory}`, ...args]);

/** Kills the containers of an earlier agent. */
export async function removeAllContainers(): Promise<void> {
  const ids = (await runc('list', '--quiet')).split('\n').filter(Boolean);
  for (const id of ids) await runc('delete', '--force', id);
}

/** Starts a container on a fresh overlay of its image. Resolves once it runs or has failed to. */
export async function startProcess(
  spec: OciSpec,
  image: Image,
  directory: string,
  log: ContainerLog,
): Promise<ContainerProcess> {
  const id = randomBytes(8).toString('hex');
  const bundle = join(directory, id);
  const pidFile = join(bundle, 'pid');
  await createBundle(bundle, image, {
    ...spec,
    // A relative path keeps the container under whatever limits the cluster itself runs under.
    linux: { ...spec.linux, cgroupsPath: join(cgroupName, id) },
  });

  const flags = ['--keep', '--no-new-keyring', `--bundle=${bundle}`, `--pid-file=${pidFile}`];
  const child = spawn('runc', [`--root=${stateDirectory}`, 'run', ...flags, id], {
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const ended = Promise.all([once(child, 'exit'), log.record(child.stdout, child.stderr)]);
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  while (isRunning() && !existsSync(pidFile)) await delay(20);

  const started = existsSync(pidFile);

  const kill = (signal: string) => void runc('kill', id, signal).catch(() => {});
  const wasOutOfMemory = outOfMemoryCheck(id);
  // Under cgroup v2, Kubernetes has the kernel kill the whole container, not only its largest process.
  const killAll = setInterval(() => wasOutOfMemory() && kill('KILL'), 250);

  const exited = ended.then(async ([[code]]): Promise<Exit> => {
    clearInterval(killAll);
    const exit = describeExit(code ?? 137, started, wasOutOfMemory());
    await runc('delete', '--force', id);
    await run('umount', [join(bundle, 'rootfs')]);
    await rm(bundle, { recursive: true });
    return exit;
  });
  return { id, started, exited, kill, exec: (command) => runc('exec', id, ...command) };
}

async function createBundle(bundle: string, image: Image, config: object): Promise<void> {
  for (const name of ['rootfs', 'upper', 'work'])
    await mkdir(join(bundle, name), { recursive: true });
  await writeFile(join(bundle, 'config.json'), JSON.stringify(config));
  // Without `volatile`, unmounting an overlay syncs the whole disk beneath it.
  const options = `lowerdir=${image.layers.join(':')},upperdir=upper,workdir=work,volatile`;
  await run('mount', ['-t', 'overlay', '-o', options, 'overlay', 'rootfs'], { cwd: bundle });
}

/** Returns a function that tells whether the kernel has killed any process at the memory limit. */
function outOfMemoryCheck(id: string): () => boolean {
  const stateFile = join(stateDirectory, id, 'state.json');
  if (!existsSync(stateFile)) return () => false;
  const paths = JSON.parse(readFileSync(stateFile, 'utf8')).cgroup_paths;
  const counters = paths.memory
    ? join(paths.memory, 'memory.oom_control')
    : join(paths[''], 'memory.events');
  return () => existsSync(counters) && /^oom_kill [1-9]/m.test(readFileSync(counters, 'utf8'));
}

function describeExit(exitCode: number, started: boolean, outOfMemory: boolean): Exit {
  if (!started) return { exitCode: 128, reason: 'StartError' };
  if (outOfMemory) return { exitCode: 137, reason: 'OOMKilled' };
  return { exitCode, reason: exitCode === 0 ? 'Completed' : 'Error' };
}
