import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { mkdir, rm, symlink, writeFile } from 'node:fs/promises';
import { createServer, type AddressInfo, type Server } from 'node:net';
import { join } from 'node:path';
import { ListBucketsCommand } from '@aws-sdk/client-s3';
import { nodeName, ports } from '../addresses.ts';
import { kubectl } from '../clients.ts';
import { run } from '../command.ts';
import { cgroupName, clusterPath, repositoryRoot } from '../paths.ts';
import { s3Client, s3Settings } from '../s3.ts';
import { waitFor } from '../wait-for.ts';
import { credentialFiles, writeCredentials } from './credentials.ts';

const supervisorFile = join(import.meta.dirname, 'supervisor.ts');
const namespaceFlags = ['--pid', '--mount-proc', '--net', '--fork', '--kill-child'];
/** Written last, so that a start that was cut short is not taken for a cluster. */
const startedFile = clusterPath('started');

export function isClusterRunning(): boolean {
  return existsSync(startedFile) && runningPid() !== undefined;
}

/**
 * Starts the supervisor as PID 1 of new process, mount and network namespaces. All that the cluster
 * runs, mounts and routes is inside them, so the kernel removes it when the supervisor dies.
 */
export async function startCluster(programs: string): Promise<void> {
  await removeCluster();
  await mkdir(clusterPath(), { mode: 0o700 });
  await mkdir(clusterPath('logs'));
  await symlink(programs, clusterPath('bin'));

  const [api, s3] = await Promise.all([listenOnLoopback(), listenOnLoopback()]);
  try {
    await writeCredentials({ api: portOf(api), s3: portOf(s3) });
    const log = openSync(clusterPath('logs', 'supervisor.log'), 'a');
    const command = [process.execPath, '--import', 'tsx', supervisorFile];
    const child = spawn('unshare', [...namespaceFlags, ...command], {
      cwd: repositoryRoot,
      env: { PATH: process.env.PATH },
      detached: true,
      stdio: ['ignore', log, log, 'ipc'],
    });
    const [greeting] = await Promise.race([once(child, 'message'), once(child, 'exit')]);
    if (greeting !== 'ready') {
      throw new Error(`The cluster did not start. See ${clusterPath('logs', 'supervisor.log')}.`);
    }
    // A socket stays in the network where it was opened, so these two are the only way in.
    await new Promise((sent) => child.send(ports.api, api, sent));
    await new Promise((sent) => child.send(ports.s3, s3, sent));
    child.disconnect();
    child.unref();
    await writeFile(startedFile, '');
  } finally {
    api.close();
    s3.close();
  }
}

/** Resolves once the controllers, the node and S3 all answer. */
export async function waitUntilReady(): Promise<void> {
  const own = { kubeconfig: clusterPath('kubeconfig'), s3: s3Settings(credentialFiles.s3) };
  const get = (...object: string[]) =>
    kubectl(['get', ...object, `--kubeconfig=${own.kubeconfig}`]);
  const checks = {
    'kube-controller-manager': () => get('configmap', 'kube-root-ca.crt'),
    'node-agent': () => get('node', nodeName),
    s3: () => s3Client(own.s3).send(new ListBucketsCommand()),
  };
  for (const [name, check] of Object.entries(checks)) {
    await waitFor<unknown>(`${name}, whose log is in ${clusterPath('logs')}`, check);
  }
}

/** Kills the cluster if it is running, and removes what a running or a crashed one leaves behind. */
export async function removeCluster(): Promise<void> {
  const pid = runningPid();
  if (pid !== undefined) {
    // unshare waits for the supervisor, which the kernel reaps last of all the cluster's processes.
    process.kill(Number(await run('pgrep', ['--parent', String(pid)])), 'SIGKILL');
    await waitFor('the cluster to exit', () => runningPid() === undefined, { intervalMs: 50 });
  }
  // If unshare itself was killed, the containers may still be dying, and their cgroups busy.
  await waitFor("the cluster's cgroups to empty", removeCgroups, { timeoutMs: 30_000 });
  await rm(clusterPath(), { recursive: true, force: true });
}

async function removeCgroups(): Promise<true> {
  const ours = ['-type', 'd', '-path', `*/${cgroupName}*`];
  await run('find', ['/sys/fs/cgroup', '-ignore_readdir_race', '-depth', ...ours, '-delete']);
  return true;
}

/** This checkout's `unshare`. It is known by its command line, which outlives a `git clean`. */
function runningPid(): number | undefined {
  const start = ['unshare', ...namespaceFlags, ''].join('\0');
  const pids = readdirSync('/proc').map(Number).filter(Number.isInteger);
  return pids.find((pid) => {
    const command = commandLineOf(pid);
    return command.startsWith(start) && command.endsWith(`\0${supervisorFile}\0`);
  });
}

function commandLineOf(pid: number): string {
  try {
    return readFileSync(`/proc/${pid}/cmdline`, 'utf8');
  } catch {
    return '';
  }
}

async function listenOnLoopback(): Promise<Server> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  return server;
}

function portOf(server: Server): number {
  return (server.address() as AddressInfo).port;
}
