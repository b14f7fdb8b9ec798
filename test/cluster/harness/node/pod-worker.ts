import { mkdir, rm } from 'node:fs/promises';
import type { V1Container, V1PodCondition, V1PodStatus } from '@kubernetes/client-node';
import { nodeIp } from '../addresses.ts';
import { disconnectAnnotation, disconnectedCondition } from '../partition.ts';
import { clusterPath } from '../paths.ts';
import { call, ignoring } from './api.ts';
import { Container } from './container.ts';
import { attach, detach, setDisconnected } from './network.ts';
import { namespacedPath, warn, type Pod, type Sandbox } from './pod.ts';
import { coalesce, pause, whenAborted } from './scheduling.ts';
import { Volumes } from './volumes.ts';

type Outcome = Pick<V1PodStatus, 'phase' | 'reason' | 'message'>;

/** Takes one pod from its arrival on the node to its deletion. */
export class PodWorker {
  #pod: Pod;
  readonly #initContainers: Container[];
  readonly #containers: Container[];
  readonly #startTime = new Date();
  readonly #conditions = new Map<string, V1PodCondition>();
  readonly #stopping = new AbortController();
  readonly #killing = new AbortController();
  readonly #deleted = new AbortController();
  readonly #sync = coalesce(() => this.#syncNow());
  #ip?: string;
  #initialized = false;
  #disconnected = false;
  #failure?: Outcome;
  #outcome?: Outcome;
  #reported = '';

  constructor(pod: Pod) {
    const { initContainers = [], containers } = pod.spec;
    const waiting = initContainers.length > 0 ? 'PodInitializing' : 'ContainerCreating';
    const create = (spec: V1Container) => new Container(spec, waiting, this.#sync);
    this.#pod = pod;
    this.#initContainers = initContainers.map(create);
    this.#containers = containers.map(create);
    this.update(pod);
    this.#live().catch(console.error);
  }

  get pod(): Pod {
    return this.#pod;
  }

  container(name: string): Container | undefined {
    return [...this.#initContainers, ...this.#containers].find(({ spec }) => spec.name === name);
  }

  /** Takes in a newer version of the pod. */
  update(pod: Pod): void {
    this.#pod = pod;
    if (pod.metadata.deletionTimestamp) this.delete(pod.metadata.deletionGracePeriodSeconds ?? 0);
    if (this.#wantsDisconnection() !== this.#disconnected) void this.#sync();
  }

  /** Stops the pod, and then removes it from the API server if it is still there. */
  delete(graceSeconds: number): void {
    this.#stop(graceSeconds);
    this.#deleted.abort();
  }

  async #live(): Promise<void> {
    const { phase, startTime } = this.#pod.status ?? {};
    if (phase !== 'Succeeded' && phase !== 'Failed') {
      try {
        if (startTime) throw new Error('The node agent restarted while this pod was running.');
        await this.#runInSandbox();
      } catch (error) {
        console.error(error);
        this.#failure = { reason: 'NodeAgentError', message: String(error) };
        for (const each of this.#containers) each.abandon();
      }
      const succeeded = !this.#failure && this.#containers.every((each) => each.succeeded);
      this.#outcome = { ...this.#failure, phase: succeeded ? 'Succeeded' : 'Failed' };
      await this.#sync();
    }
    await whenAborted(this.#deleted.signal);
    const options = { gracePeriodSeconds: 0, preconditions: { uid: this.#pod.metadata.uid } };
    await call('DELETE', this.#path(), options).catch(ignoring(404, 409));
  }

  async #runInSandbox(): Promise<void> {
    const directory = clusterPath('pods', this.#pod.metadata.uid);
    await mkdir(directory, { recursive: true });
    const sandbox = { pod: this.#pod, directory, ...(await attach()) };
    const volumes = new Volumes(sandbox);
    void this.#sync();
    void this.#enforceDeadline();
    try {
      await this.#mount(volumes);
      this.#ip = sandbox.ip;
      await this.#runContainers(sandbox, volumes);
    } finally {
      await volumes.tearDown();
      await detach(sandbox.ip);
      await rm(directory, { recursive: true, force: true });
    }
  }

  async #mount(volumes: Volumes): Promise<void> {
    let reported = '';
    while (!this.#stopping.signal.aborted) {
      try {
        return await volumes.setUp();
      } catch (error) {
        const { message } = error as Error;
        if (message !== reported) await warn(this.#pod, 'FailedMount', message);
        reported = message;
        await pause(1, this.#stopping.signal);
      }
    }
  }

  async #runContainers(sandbox: Sandbox, volumes: Volumes): Promise<void> {
    const { restartPolicy = 'Always' } = this.#pod.spec;
    const run = (container: Container, restartPolicy: string, stopping = this.#stopping.signal) =>
      container.run({ sandbox, volumes, restartPolicy, stopping, killing: this.#killing.signal });
    const sidecars: { stop: AbortController; ended: Promise<void> }[] = [];

    const initialize = async () => {
      for (const container of this.#initContainers) {
        if (this.#stopping.signal.aborted) return false;
        if (isSidecar(container)) {
          const stop = new AbortController();
          const ended = run(container, 'Always', stop.signal);
          sidecars.unshift({ stop, ended });
          await Promise.race([container.started, ended, whenAborted(this.#stopping.signal)]);
        } else {
          await run(container, restartPolicy === 'Never' ? 'Never' : 'OnFailure');
          if (!container.succeeded) return false;
        }
      }
      return true;
    };

    try {
      this.#initialized = await initialize();
      if (this.#initialized)
        await Promise.all(this.#containers.map((each) => run(each, restartPolicy)));
      if (this.#stopping.signal.aborted) for (const each of this.#containers) each.abandon();
    } finally {
      this.#stop();
      for (const { stop, ended } of sidecars) {
        stop.abort();
        await ended;
      }
    }
  }

  async #enforceDeadline(): Promise<void> {
    const { activeDeadlineSeconds } = this.#pod.spec;
    if (activeDeadlineSeconds === undefined) return;
    await pause(activeDeadlineSeconds, this.#stopping.signal);
    if (this.#stopping.signal.aborted) return;
    this.#failure = { reason: 'DeadlineExceeded', message: 'Pod was active past its deadline' };
    this.#stop();
  }

  #stop(graceSeconds = this.#pod.spec.terminationGracePeriodSeconds ?? 30): void {
    this.#stopping.abort();
    setTimeout(() => this.#killing.abort(), graceSeconds * 1000);
  }

  #wantsDisconnection(): boolean {
    return this.#pod.metadata.annotations?.[disconnectAnnotation] === 'true';
  }

  async #syncNow(): Promise<void> {
    const disconnect = this.#wantsDisconnection();
    if (this.#ip && disconnect !== this.#disconnected) {
      await setDisconnected(this.#ip, disconnect);
      this.#disconnected = disconnect;
    }
    const status = JSON.stringify(this.#status());
    if (status === this.#reported) return;
    // The UID keeps this status off a later pod of the same name.
    const patch = { metadata: { uid: this.#pod.metadata.uid }, status: JSON.parse(status) };
    await call('PATCH', `${this.#path()}/status`, patch).catch(ignoring(404, 409));
    this.#reported = status;
  }

  #status(): V1PodStatus {
    const serving = [...this.#initContainers.filter(isSidecar), ...this.#containers];
    const ready = !this.#outcome && serving.every(({ status }) => status.ready);
    const started = this.#containers.every(({ status }) => status.containerID);
    this.#setCondition('Initialized', this.#initialized || this.#initContainers.length === 0);
    this.#setCondition('ContainersReady', ready);
    this.#setCondition('Ready', ready);
    if (this.#disconnected || this.#conditions.has(disconnectedCondition)) {
      this.#setCondition(disconnectedCondition, this.#disconnected);
    }
    return {
      phase: started ? 'Running' : 'Pending',
      ...this.#outcome,
      startTime: this.#startTime,
      hostIP: nodeIp,
      podIP: this.#ip,
      conditions: [...this.#conditions.values()],
      initContainerStatuses: this.#initContainers.map(({ status }) => status),
      containerStatuses: this.#containers.map(({ status }) => status),
    };
  }

  #setCondition(type: string, holds: boolean): void {
    const status = holds ? 'True' : 'False';
    if (this.#conditions.get(type)?.status === status) return;
    this.#conditions.set(type, { type, status, lastTransitionTime: new Date() });
  }

  #path(): string {
    return namespacedPath(this.#pod, 'pods', this.#pod.metadata.name);
  }
}

function isSidecar({ spec }: Container): boolean {
  return spec.restartPolicy === 'Always';
}
