/** The volumes of a pod, and where its main container mounts them. */
import { LAUNCH_KEYS, parseConfigMapUrl, POD_PATHS } from '../../common/kubernetes/launch.ts';
import { fitName, type Role } from '../../common/kubernetes/names.ts';
import type { Container, Volume, VolumeMount } from '../../common/kubernetes/objects.ts';
import { engineSettings } from '../../common/settings/engine.ts';
import type { RoleSpec } from '../api/role-spec.ts';
import { secretName, type Blueprint } from './blueprint.ts';

type Source = Omit<Volume, 'name'>;

/** The URLs that a pod of `role` fetches before it starts. */
export function urlsFetchedBy(role: Role, { app: { spec } }: Blueprint): string[] {
  return [...(role === 'driver' ? [spec.mainApplicationFile] : []), ...(spec.deps?.files ?? [])];
}

/** `fromTemplate` is the template's main container, and `others` are the pod's other containers. */
export function storageOf(
  role: Role,
  blueprint: Blueprint,
  fromTemplate: Partial<Container>,
  others: Container[],
): { volumes: Volume[]; mounts: VolumeMount[] } {
  const { spec } = blueprint.app;
  const own: RoleSpec = spec[role] ?? {};
  const mounts = [...(fromTemplate.volumeMounts ?? []), ...(own.volumeMounts ?? [])];

  // A claim that only the executors mount must not tie the driver to a node.
  const used = [...mounts, ...others.flatMap((container) => container.volumeMounts ?? [])];
  const volumes = (spec.volumes ?? []).filter(({ name }) => used.some((use) => use.name === name));

  for (const [mountPath, source] of impliedVolumes(role, blueprint, own)) {
    if (mounts.some((mount) => mount.mountPath === mountPath)) continue;
    const name = fitName(`kindling${mountPath}`);
    volumes.push({ name, ...source });
    mounts.push({ name, mountPath });
  }
  return { volumes, mounts };
}

/** Volumes by path. Each yields to a mount that the user has put at the same path. */
function* impliedVolumes(
  role: Role,
  blueprint: Blueprint,
  own: RoleSpec,
): Iterable<[string, Source]> {
  for (const { name, path } of own.secrets ?? []) yield [path, { secret: { secretName: name } }];
  for (const { name, path } of own.configMaps ?? []) yield [path, { configMap: { name } }];

  const localDir = engineSettings.localDir.read(blueprint.settings);
  for (const path of ['/tmp', localDir, POD_PATHS.work]) if (path) yield [path, { emptyDir: {} }];

  const urls = urlsFetchedBy(role, blueprint);
  for (const { name } of urls.flatMap((url) => parseConfigMapUrl(url) ?? [])) {
    yield [`${POD_PATHS.configMaps}/${name}`, { configMap: { name } }];
  }
  if (urls.length > 0) {
    const items = [LAUNCH_KEYS.launch, LAUNCH_KEYS.executorPod].map((key) => ({ key, path: key }));
    const name = secretName(blueprint.app.metadata.name, blueprint.submissionId);
    yield [POD_PATHS.launch, { secret: { secretName: name, items } }];
  }
}
