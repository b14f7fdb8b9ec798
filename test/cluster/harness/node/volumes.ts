import { existsSync } from 'node:fs';
import { chmod, chown, mkdir, realpath, rm, stat, symlink, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type {
  AuthenticationV1TokenRequest,
  V1ConfigMapProjection,
  V1EmptyDirVolumeSource,
  V1HostPathVolumeSource,
  V1ProjectedVolumeSource,
  V1ServiceAccountTokenProjection,
  V1Volume,
  V1VolumeMount,
  V1VolumeProjection,
} from '@kubernetes/client-node';
import { run } from '../command.ts';
import { call } from './api.ts';
import { namespacedPath, type Pod, type Sandbox } from './pod.ts';
import { fieldValue, readData, resourceValue, type DataKind } from './references.ts';
import { parseQuantity } from './resources.ts';

export interface BindMount {
  source: string;
  destination: string;
  readOnly: boolean;
}

interface ProjectedFile {
  path: string;
  content: string | Buffer;
  mode?: number;
}

/** The volumes of one pod. */
export class Volumes {
  readonly #sandbox: Sandbox;
  readonly #ready = new Map<string, Omit<BindMount, 'destination'>>();
  readonly #inMemory: string[] = [];

  constructor(sandbox: Sandbox) {
    this.#sandbox = sandbox;
  }

  /** Sets up the volumes that are not ready yet, and rejects at the first that cannot be. */
  async setUp(): Promise<void> {
    for (const volume of this.#sandbox.pod.spec.volumes ?? []) {
      if (this.#ready.has(volume.name)) continue;
      try {
        this.#ready.set(volume.name, await this.#create(volume));
      } catch (cause) {
        const reason = (cause as Error).message;
        throw new Error(`MountVolume.SetUp failed for volume "${volume.name}" : ${reason}`, {
          cause,
        });
      }
    }
  }

  async bind({ name, mountPath, subPath, readOnly }: V1VolumeMount): Promise<BindMount> {
    const volume = this.#ready.get(name);
    if (!volume) throw new Error(`cannot find volume "${name}" to mount`);
    const source = join(volume.source, subPath ?? '');
    if (!existsSync(source)) {
      await mkdir(source, { recursive: true });
      await chmod(source, (await stat(volume.source)).mode);
    }
    return {
      source: await realpath(source),
      destination: mountPath,
      readOnly: readOnly || volume.readOnly,
    };
  }

  async tearDown(): Promise<void> {
    for (const directory of this.#inMemory.splice(0)) await run('umount', [directory]);
  }

  async #create(volume: V1Volume): Promise<Omit<BindMount, 'destination'>> {
    if (volume.hostPath) return { source: await prepareHostPath(volume.hostPath), readOnly: false };
    const source = join(this.#sandbox.directory, 'volumes', volume.name);
    await rm(source, { recursive: true, force: true });
    await mkdir(source, { recursive: true });
    if (volume.emptyDir) await this.#prepareEmptyDir(source, volume.emptyDir);
    else await writeProjection(this.#sandbox, source, asProjection(volume));
    return { source, readOnly: !volume.emptyDir };
  }

  async #prepareEmptyDir(directory: string, { medium, sizeLimit }: V1EmptyDirVolumeSource) {
    if (medium === 'Memory') {
      const size = sizeLimit === undefined ? '50%' : parseQuantity(sizeLimit);
      await run('mount', ['-t', 'tmpfs', '-o', `size=${size}`, 'tmpfs', directory]);
      this.#inMemory.push(directory);
    }
    const fsGroup = this.#sandbox.pod.spec.securityContext?.fsGroup;
    await chown(directory, 0, fsGroup ?? 0);
    await chmod(directory, fsGroup === undefined ? 0o777 : 0o2777);
  }
}

async function prepareHostPath({ path, type }: V1HostPathVolumeSource): Promise<string> {
  if (existsSync(path)) return path;
  if (type === 'FileOrCreate') await writeFile(path, '');
  else if (!type || type === 'DirectoryOrCreate') await mkdir(path, { recursive: true });
  else throw new Error(`hostPath type check failed: ${path} does not exist`);
  return path;
}

/** ConfigMap, Secret and downward API volumes are projections with a single source. */
function asProjection(volume: V1Volume): V1ProjectedVolumeSource {
  const { projected, configMap, secret, downwardAPI } = volume;
  if (projected) return projected;
  const { defaultMode } = configMap ?? secret ?? downwardAPI ?? {};
  if (secret) return { defaultMode, sources: [{ secret: { ...secret, name: secret.secretName } }] };
  if (configMap ?? downwardAPI) return { defaultMode, sources: [{ configMap, downwardAPI }] };
  throw new Error('the test node does not support this type of volume');
}

/** Uses the kubelet's layout of links through `..data`, which trips programs that resolve paths. */
async function writeProjection(
  sandbox: Sandbox,
  directory: string,
  { sources = [], defaultMode = 0o644 }: V1ProjectedVolumeSource,
): Promise<void> {
  const files = (await Promise.all(sources.map((source) => project(sandbox, source)))).flat();
  const fsGroup = sandbox.pod.spec.securityContext?.fsGroup;
  const version = `..${Date.now()}`;
  for (const { path, content, mode = defaultMode } of files) {
    const file = join(directory, version, path);
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, content);
    await chown(file, 0, fsGroup ?? 0);
    await chmod(file, fsGroup === undefined ? mode : mode | 0o440);
  }
  await symlink(version, join(directory, '..data'));
  for (const name of new Set(files.map(({ path }) => path.replace(/\/.*/, '')))) {
    await symlink(join('..data', name), join(directory, name));
  }
}

async function project(sandbox: Sandbox, source: V1VolumeProjection): Promise<ProjectedFile[]> {
  const { pod } = sandbox;
  if (source.configMap) return projectData(pod, 'configmap', source.configMap);
  if (source.secret) return projectData(pod, 'secret', source.secret);
  if (source.serviceAccountToken) return [await projectToken(pod, source.serviceAccountToken)];
  if (!source.downwardAPI) throw new Error(`the test node does not support ${Object.keys(source)}`);
  return (source.downwardAPI.items ?? []).map(({ path, mode, fieldRef, resourceFieldRef }) => ({
    path,
    mode,
    content: fieldRef ? fieldValue(sandbox, fieldRef) : resourceValue(pod, resourceFieldRef!),
  }));
}

async function projectData(pod: Pod, kind: DataKind, source: V1ConfigMapProjection) {
  const data = await readData(pod, kind, source);
  if (!source.items) return [...data].map(([path, content]) => ({ path, content }));
  return source.items.flatMap(({ key, path, mode }) => {
    const content = data.get(key);
    if (!content && !source.optional)
      throw new Error(`references non-existent ${kind} key: ${key}`);
    return content ? [{ path, content, mode }] : [];
  });
}

async function projectToken(pod: Pod, source: V1ServiceAccountTokenProjection) {
  const { name, uid } = pod.metadata;
  const path = namespacedPath(pod, 'serviceaccounts', pod.spec.serviceAccountName ?? '', 'token');
  const { status } = await call<AuthenticationV1TokenRequest>('POST', path, {
    spec: {
      audiences: source.audience ? [source.audience] : [],
      expirationSeconds: source.expirationSeconds,
      boundObjectRef: { apiVersion: 'v1', kind: 'Pod', name, uid },
    },
  });
  return { path: source.path, content: status?.token ?? '' };
}
