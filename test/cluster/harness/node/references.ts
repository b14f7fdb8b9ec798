// The values that a pod's spec can refer to, in its environment and in its volumes alike.
import type {
  V1ConfigMap,
  V1ObjectFieldSelector,
  V1ResourceFieldSelector,
} from '@kubernetes/client-node';
import { nodeIp } from '../addresses.ts';
import { call, ignoring } from './api.ts';
import { namespacedPath, type Pod, type Sandbox } from './pod.ts';
import { capacity, parseQuantity } from './resources.ts';

export type DataKind = 'configmap' | 'secret';

/** The entries of a ConfigMap or Secret. One that is optional and missing has none. */
export async function readData(
  pod: Pod,
  kind: DataKind,
  { name = '', optional }: { name?: string; optional?: boolean },
): Promise<Map<string, Buffer>> {
  const path = namespacedPath(pod, `${kind}s`, name);
  const object = await call<V1ConfigMap>('GET', path).catch(ignoring(404));
  if (!object && !optional) throw new Error(`${kind} "${name}" not found`);
  const decode = (data: Record<string, string> | undefined, encoding: BufferEncoding) =>
    Object.entries(data ?? {}).map(([key, value]) => [key, Buffer.from(value, encoding)] as const);
  return new Map([
    ...decode(object?.data, kind === 'secret' ? 'base64' : 'utf8'),
    ...decode(object?.binaryData, 'base64'),
  ]);
}

export function fieldValue({ pod, ip }: Sandbox, { fieldPath }: V1ObjectFieldSelector): string {
  const [, map, key] = /^metadata\.(labels|annotations)(?:\['(.+)'\])?$/.exec(fieldPath) ?? [];
  if (map === 'labels' || map === 'annotations') {
    const entries = pod.metadata[map] ?? {};
    if (key !== undefined) return entries[key] ?? '';
    const names = Object.keys(entries).sort();
    return names.map((name) => `${name}=${JSON.stringify(entries[name])}`).join('\n');
  }
  const fields: Record<string, string | undefined> = {
    'metadata.name': pod.metadata.name,
    'metadata.namespace': pod.metadata.namespace,
    'metadata.uid': pod.metadata.uid,
    'spec.nodeName': pod.spec.nodeName,
    'spec.serviceAccountName': pod.spec.serviceAccountName,
    'status.hostIP': nodeIp,
    'status.hostIPs': nodeIp,
    'status.podIP': ip,
    'status.podIPs': ip,
  };
  return fields[fieldPath] ?? '';
}

/** A container's request or limit in units of the divisor, rounded up. No limit means the node's. */
export function resourceValue(pod: Pod, selector: V1ResourceFieldSelector, ownName = ''): string {
  const containers = [...(pod.spec.initContainers ?? []), ...pod.spec.containers];
  const { resources } =
    containers.find(({ name }) => name === (selector.containerName || ownName)) ?? {};
  const [bound, resource = ''] = selector.resource.split('.');
  const quantity =
    bound === 'limits'
      ? (resources?.limits?.[resource] ?? capacity[resource])
      : resources?.requests?.[resource];
  // Whole thousandths keep 300m / 1m from becoming 300.00000000000006.
  const thousandths = (text = '0') => Math.round(parseQuantity(text) * 1000);
  return String(Math.ceil(thousandths(quantity) / (thousandths(selector.divisor) || 1000)));
}
