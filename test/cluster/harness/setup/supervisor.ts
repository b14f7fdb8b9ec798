// PID 1 of the cluster: keeps its components running, and relays connections from the host.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, openSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { connect, type Server, type Socket } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { nodeIp } from '../addresses.ts';
import { run } from '../command.ts';
import { clusterPath, dnsDirectory } from '../paths.ts';
import { components, type Component } from './components.ts';

// What follows would rewire the host if it ran outside the namespaces.
if (process.pid !== 1) throw new Error('Start the cluster with "npm run cluster:up".');

await run('mount', ['-t', 'tmpfs', 'tmpfs', '/run']);
await run('ip', ['link', 'set', 'lo', 'up']);
await run('ip', ['address', 'add', `${nodeIp}/32`, 'dev', 'lo']);
// This setting belongs to the network namespace, not to the machine.
await writeFile('/proc/sys/net/ipv4/ip_forward', '1');
mkdirSync(dnsDirectory);
mkdirSync(clusterPath('s3'));

for (const [name, component] of Object.entries(components())) void keepRunning(name, component);

process.on('message', (port: number, listener) => {
  (listener as Server).on('connection', (client) => relay(client, port));
});
process.send?.('ready');

async function keepRunning(name: string, { program, args, env }: Component): Promise<never> {
  const log = openSync(clusterPath('logs', `${name}.log`), 'a');
  for (;;) {
    const child = spawn(program, args, {
      env: { ...process.env, ...env },
      stdio: ['ignore', log, log],
    });
    const [code, signal] = await once(child, 'exit');
    console.error(`${new Date().toISOString()} ${name} ended with ${signal ?? code}`);
    await delay(2000);
  }
}

function relay(client: Socket, port: number): void {
  const server = connect({ host: nodeIp, port, noDelay: true });
  client.setNoDelay().pipe(server).pipe(client);
  client.on('error', () => server.destroy());
  server.on('error', () => client.destroy());
}
