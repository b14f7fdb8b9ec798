import { randomBytes } from 'node:crypto';
import type { V1Pod } from '@kubernetes/client-node';
import { apply, helm, kubectl } from './clients.ts';
import type { CommandOptions } from './command.ts';
import { disconnectAnnotation, disconnectedCondition } from './partition.ts';
import { waitFor } from './wait-for.ts';

export interface NamespaceOptions {
  /** The Pod Security level that the namespace enforces. Default: `restricted`. */
  podSecurity?: 'privileged' | 'baseline' | 'restricted';
}

/** Creates a namespace named `prefix` plus a random suffix, ready to take pods. */
export async function createNamespace(
  prefix: string,
  { podSecurity = 'restricted' }: NamespaceOptions = {},
): Promise<Namespace> {
  const name = `${prefix}-${randomBytes(3).toString('hex')}`;
  const labels = { 'pod-security.kubernetes.io/enforce': podSecurity };
  await apply({ apiVersion: 'v1', kind: 'Namespace', metadata: { name, labels } });
  const namespace = new Namespace(name);
  await waitFor(`the default service account of ${name}`, () =>
    namespace.get('serviceaccount', 'default'),
  );
  return namespace;
}

/** kubectl and Helm, bound to one namespace. Objects are raw JSON: their timestamps are strings. */
export class Namespace {
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }

  /** Runs kubectl in this namespace and resolves to its stdout. */
  kubectl(args: readonly string[], options?: CommandOptions): Promise<string> {
    return kubectl(['--namespace', this.name, ...args], options);
  }

  /** Runs Helm in this namespace and resolves to its stdout. */
  helm(args: readonly string[], options?: CommandOptions): Promise<string> {
    return helm(['--namespace', this.name, ...args], options);
  }

  /** Applies YAML text, one object or several. */
  apply(manifest: string | object): Promise<string> {
    return apply(manifest, this.name);
  }

  /** Reads one object, and rejects if there is none. */
  async get<T = object>(resource: string, name: string): Promise<T> {
    return JSON.parse(await this.kubectl(['get', resource, name, '--output=json']));
  }

  /** Reads the objects that match a label selector, or all of them. */
  async list<T = object>(resource: string, selector = ''): Promise<T[]> {
    const json = await this.kubectl(['get', resource, `--selector=${selector}`, '--output=json']);
    return JSON.parse(json).items;
  }

  /** Reads one pod, and rejects if there is none. */
  pod(name: string): Promise<V1Pod> {
    return this.get('pod', name);
  }

  /** Reads the pods that match a label selector, or all of them. */
  pods(selector?: string): Promise<V1Pod[]> {
    return this.list('pods', selector);
  }

  /** What a pod's default container has printed so far. */
  logs(pod: string): Promise<string> {
    return this.kubectl(['logs', pod]);
  }

  /** The pods, the events and the end of each pod's log, to explain a failure. */
  async describe(): Promise<string> {
    const pods = (await this.pods()).map(({ metadata }) => metadata?.name ?? '');
    const commands = [
      ['get', 'pods'],
      ['events'],
      ...pods.map((pod) => ['logs', pod, '--all-containers', '--tail=40']),
    ];
    const section = async (args: string[]) =>
      `$ kubectl ${args.join(' ')}\n${await this.kubectl(args).catch(String)}`;
    return (await Promise.all(commands.map(section))).join('\n');
  }

  /** Sends a GET to a pod's port through the API server, since pod IPs are private to the cluster. */
  httpGet(pod: string, port: number, path: string): Promise<string> {
    const url = `/api/v1/namespaces/${this.name}/pods/${pod}:${port}/proxy${path}`;
    return kubectl(['get', '--raw', url]);
  }

  /**
   * Silently drops a running pod's traffic to and from other pods, the API server, DNS and S3.
   * Its probes and logs keep working. This needs the test cluster's node agent.
   */
  disconnect(pod: string): Promise<void> {
    return this.#setDisconnected(pod, true);
  }

  /** Undoes {@link disconnect}. */
  reconnect(pod: string): Promise<void> {
    return this.#setDisconnected(pod, false);
  }

  /** Starts deleting the namespace and all that is in it. */
  async delete(): Promise<void> {
    await kubectl(['delete', 'namespace', this.name, '--wait=false', '--ignore-not-found']);
  }

  async #setDisconnected(pod: string, disconnected: boolean): Promise<void> {
    const annotation = `${disconnectAnnotation}=${disconnected}`;
    await this.kubectl(['annotate', '--overwrite', 'pod', pod, annotation]);
    await waitFor(
      `the node agent to act on ${annotation} for pod ${pod}`,
      async () => {
        const conditions = (await this.pod(pod)).status?.conditions;
        const condition = conditions?.find(({ type }) => type === disconnectedCondition);
        return (condition?.status === 'True') === disconnected;
      },
      { timeoutMs: 30_000, intervalMs: 100 },
    );
  }
}
