import { once } from 'node:events';
import { get } from 'node:http';
import { connect } from 'node:net';
import type { V1Container, V1LifecycleHandler, V1Probe } from '@kubernetes/client-node';
import type { ContainerProcess } from './runc.ts';
import { pause, whenAborted } from './scheduling.ts';

/** The running container that a probe or hook acts on. */
export interface Target {
  ip: string;
  container: V1Container;
  process: ContainerProcess;
}

/** Probes until `signal` aborts, and yields each verdict that has reached its threshold. */
export async function* verdicts(
  probe: V1Probe,
  target: Target,
  signal: AbortSignal,
): AsyncGenerator<boolean> {
  const {
    periodSeconds = 10,
    timeoutSeconds = 1,
    successThreshold = 1,
    failureThreshold = 3,
  } = probe;
  let last: boolean | undefined;
  let streak = 0;
  await pause(probe.initialDelaySeconds ?? 0, signal);
  while (!signal.aborted) {
    const healthy = await perform(probe, target, AbortSignal.timeout(timeoutSeconds * 1000));
    streak = healthy === last ? streak + 1 : 1;
    last = healthy;
    if (!signal.aborted && streak === (healthy ? successThreshold : failureThreshold))
      yield healthy;
    await pause(periodSeconds, signal);
  }
}

/** Carries out a probe's or hook's action, and tells whether it succeeded before `signal` aborted. */
export function perform(
  action: V1LifecycleHandler,
  target: Target,
  signal: AbortSignal,
): Promise<boolean> {
  const succeeded = act(action, target, signal).then(
    () => true,
    () => false,
  );
  return Promise.race([succeeded, whenAborted(signal).then(() => false)]);
}

async function act(
  { exec, httpGet, sleep, tcpSocket }: V1LifecycleHandler,
  { ip, container, process }: Target,
  signal: AbortSignal,
): Promise<void> {
  const numbered = (port: number | string) =>
    container.ports?.find(({ name }) => name === port)?.containerPort ?? Number(port);

  if (exec) {
    await process.exec(exec.command ?? []);
  } else if (sleep) {
    await pause(sleep.seconds, signal);
  } else if (tcpSocket) {
    const socket = connect({ host: ip, port: numbered(tcpSocket.port), signal });
    await once(socket, 'connect');
    socket.destroy();
  } else if (httpGet) {
    const { path, port, httpHeaders = [] } = httpGet;
    const headers = Object.fromEntries(httpHeaders.map(({ name, value }) => [name, value]));
    const request = get({ host: ip, port: numbered(port), path, headers, signal, agent: false });
    const [response] = await once(
      request.on('error', () => {}),
      'response',
    );
    response.destroy();
    if (response.statusCode >= 400) throw new Error(`HTTP ${response.statusCode}`);
  } else {
    throw new Error('the test node does not support this action');
  }
}
