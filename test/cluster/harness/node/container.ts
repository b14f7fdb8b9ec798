import { chmod, mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type {
  V1Container,
  V1ContainerStateTerminated,
  V1ContainerStatus,
} from '@kubernetes/client-node';
import { findImage, type Image } from '../images/store.ts';
import { ContainerLog } from './container-log.ts';
import { writeResolverFiles } from './network.ts';
import { ociSpec, type OciSpec } from './oci-spec.ts';
import { warn, type Sandbox } from './pod.ts';
import { perform, verdicts, type Target } from './probes.ts';
import { startProcess, type Exit } from './runc.ts';
import { backOff, pause, whenAborted } from './scheduling.ts';
import type { Volumes } from './volumes.ts';

/** What a container needs from its pod. */
export interface ContainerContext {
  sandbox: Sandbox;
  volumes: Volumes;
  restartPolicy: string;
  /** Aborts when the container should get SIGTERM. */
  stopping: AbortSignal;
  /** Aborts when the grace period is over. */
  killing: AbortSignal;
}

/** One container of a pod, through all its restarts. */
export class Container {
  readonly spec: V1Container;
  readonly status: V1ContainerStatus;
  log?: ContainerLog;
  previousLog?: ContainerLog;
  /** Resolves when the container first passes its startup probe, or runs if it has none. */
  readonly started: Promise<void>;
  readonly #onChange: () => void;
  readonly #firstStart = new AbortController();

  constructor(spec: V1Container, waitingReason: string, onChange: () => void) {
    const { name, image = '' } = spec;
    const state = { waiting: { reason: waitingReason } };
    this.spec = spec;
    this.status = {
      name,
      image,
      imageID: '',
      ready: false,
      started: false,
      restartCount: 0,
      state,
    };
    this.started = whenAborted(this.#firstStart.signal);
    this.#onChange = onChange;
  }

  get succeeded(): boolean {
    return this.status.state?.terminated?.exitCode === 0;
  }

  /** Runs and restarts the container, until its restart policy or its pod says that it is over. */
  async run(context: ContainerContext): Promise<void> {
    const { restartPolicy, stopping } = context;
    for (let restarts = 0; ; restarts++) {
      const prepared = await this.#prepare(context);
      if (!prepared) return;
      const terminated = await this.#runOnce(context, prepared.image, prepared.spec, restarts);
      const restart =
        restartPolicy === 'Always' || (restartPolicy === 'OnFailure' && terminated.exitCode !== 0);
      if (!restart || stopping.aborted) {
        return this.#update({ state: { terminated }, ready: false, started: false });
      }
      this.previousLog = this.log;
      this.#update({ lastState: { terminated }, ready: false, started: false });
      this.#wait('CrashLoopBackOff', `back-off restarting failed container ${this.spec.name}`);
      if (restarts > 0) await pause(backOff(restarts - 1), stopping);
    }
  }

  /** Gives a container that was left waiting, or was lost, the final state that a kubelet would. */
  abandon(): void {
    if (this.status.state?.terminated) return;
    const neverRan = { exitCode: 137, reason: 'ContainerStatusUnknown' };
    this.#update({ state: { terminated: this.status.lastState?.terminated ?? neverRan } });
  }

  /** Waits for the image and for all that the spec refers to. Gives up when the pod stops. */
  async #prepare(context: ContainerContext): Promise<{ image: Image; spec: OciSpec } | undefined> {
    const { sandbox, stopping } = context;
    for (let waits = 0; !stopping.aborted; waits++) {
      const image = await findImage(this.status.image);
      if (!image) {
        await this.#reportMissingImage(context, waits);
        continue;
      }
      try {
        const spec = await ociSpec(sandbox, this.spec, image, await this.#binds(context));
        return stopping.aborted ? undefined : { image, spec };
      } catch (error) {
        const { message } = error as Error;
        this.#wait('CreateContainerConfigError', message);
        if (waits === 0) await warn(sandbox.pod, 'Failed', `Error: ${message}`);
        await pause(2, stopping);
      }
    }
    return undefined;
  }

  async #reportMissingImage({ sandbox, stopping }: ContainerContext, waits: number) {
    const { image } = this.status;
    const message = `Failed to pull image "${image}": not found`;
    const mayPull = this.spec.imagePullPolicy !== 'Never';
    this.#wait(mayPull ? 'ErrImagePull' : 'ErrImageNeverPull', message);
    await warn(sandbox.pod, 'Failed', message);
    await pause(2, stopping);
    if (mayPull) this.#wait('ImagePullBackOff', `Back-off pulling image "${image}": ${message}`);
    await pause(backOff(waits), stopping);
  }

  async #binds({ sandbox, volumes }: ContainerContext) {
    const source = this.#messageFile(sandbox);
    await mkdir(this.#directory(sandbox), { recursive: true });
    await writeFile(source, '');
    await chmod(source, 0o666);
    const destination = this.spec.terminationMessagePath ?? '/dev/termination-log';
    return [
      { source, destination, readOnly: false },
      ...(await writeResolverFiles(sandbox, this.#directory(sandbox))),
      ...(await Promise.all((this.spec.volumeMounts ?? []).map((mount) => volumes.bind(mount)))),
    ];
  }

  async #runOnce(
    context: ContainerContext,
    image: Image,
    spec: OciSpec,
    restartCount: number,
  ): Promise<V1ContainerStateTerminated> {
    const { sandbox } = context;
    const log = new ContainerLog();
    const startedAt = new Date();
    const process = await startProcess(spec, image, this.#directory(sandbox), log);
    const containerID = `runc://${process.id}`;
    this.log = log;
    this.#update({ containerID, imageID: image.id, restartCount });

    const exited = new AbortController();
    if (process.started) {
      this.#update({ state: { running: { startedAt } } });
      this.#supervise(context, { ip: sandbox.ip, container: this.spec, process }, exited.signal);
    }
    const exit = await process.exited.finally(() => exited.abort());
    const message = await this.#terminationMessage(sandbox, exit, log);
    return { ...exit, message, containerID, startedAt, finishedAt: new Date() };
  }

  /** Stops the running container when its pod stops, or when a probe finds it dead. */
  #supervise(
    { sandbox, stopping, killing }: ContainerContext,
    target: Target,
    exited: AbortSignal,
  ) {
    void whenAborted(stopping).then(async () => {
      if (!exited.aborted) await stop(target, killing);
    });
    void this.#probe(target, exited, async (probe) => {
      await warn(sandbox.pod, 'Unhealthy', `Container ${this.spec.name} failed its ${probe} probe`);
      const graceSeconds = sandbox.pod.spec.terminationGracePeriodSeconds ?? 30;
      await stop(target, AbortSignal.timeout(graceSeconds * 1000));
    });
  }

  async #probe(target: Target, signal: AbortSignal, onDead: (probe: string) => Promise<void>) {
    const { startupProbe, readinessProbe, livenessProbe } = this.spec;
    if (startupProbe) {
      const { done, value: healthy } = await verdicts(startupProbe, target, signal).next();
      if (done) return;
      if (!healthy) return onDead('startup');
    }
    this.#update({ started: true, ready: !readinessProbe });
    this.#firstStart.abort();

    const watchReadiness = async () => {
      if (!readinessProbe) return;
      for await (const ready of verdicts(readinessProbe, target, signal)) this.#update({ ready });
    };
    const watchLiveness = async () => {
      if (!livenessProbe) return;
      for await (const healthy of verdicts(livenessProbe, target, signal)) {
        if (!healthy) return onDead('liveness');
      }
    };
    await Promise.all([watchReadiness(), watchLiveness()]);
  }

  async #terminationMessage(sandbox: Sandbox, { exitCode, reason }: Exit, log: ContainerLog) {
    const written = (await readFile(this.#messageFile(sandbox))).subarray(-4096).toString();
    const fallBack =
      this.spec.terminationMessagePolicy === 'FallbackToLogsOnError' && exitCode !== 0;
    return written || (fallBack || reason === 'StartError' ? log.tail() : undefined);
  }

  #directory(sandbox: Sandbox): string {
    return join(sandbox.directory, 'containers', this.spec.name);
  }

  #messageFile(sandbox: Sandbox): string {
    return join(this.#directory(sandbox), 'termination-log');
  }

  #wait(reason: string, message: string): void {
    this.#update({ state: { waiting: { reason, message } } });
  }

  #update(change: Partial<V1ContainerStatus>): void {
    Object.assign(this.status, change);
    this.#onChange();
  }
}

/** The preStop hook, then SIGTERM, then SIGKILL when the grace period is over. */
async function stop(target: Target, killing: AbortSignal): Promise<void> {
  const preStop = target.container.lifecycle?.preStop;
  if (preStop) await perform(preStop, target, killing);
  target.process.kill('TERM');
  await whenAborted(killing);
  target.process.kill('KILL');
}
