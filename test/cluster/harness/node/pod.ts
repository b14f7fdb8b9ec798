import type { V1ObjectMeta, V1Pod, V1PodSpec } from '@kubernetes/client-node';
import { call, ignoring } from './api.ts';

/** A pod as the API server sends it, with the fields that it always fills in. */
export interface Pod extends V1Pod {
  metadata: V1ObjectMeta & { name: string; namespace: string; uid: string };
  spec: V1PodSpec;
}

/** What the containers of a pod share. */
export interface Sandbox {
  pod: Pod;
  ip: string;
  /** The path of the pod's network namespace. */
  network: string;
  /** Holds the pod's volumes and its containers' bundles. */
  directory: string;
}

/** The API path of a resource in the pod's namespace. */
export function namespacedPath(pod: Pod, ...segments: string[]): string {
  return ['/api/v1/namespaces', pod.metadata.namespace, ...segments].join('/');
}

export function hostnameOf(pod: Pod): string {
  return pod.spec.hostname ?? pod.metadata.name.slice(0, 63);
}

/** Records a Warning event about the pod, unless its namespace is going away. */
export async function warn(pod: Pod, reason: string, message: string): Promise<void> {
  const { name, namespace, uid } = pod.metadata;
  const now = new Date();
  await call('POST', namespacedPath(pod, 'events'), {
    metadata: { generateName: `${name}-` },
    involvedObject: { apiVersion: 'v1', kind: 'Pod', name, namespace, uid },
    source: { component: 'kubelet' },
    type: 'Warning',
    reason,
    message,
    count: 1,
    firstTimestamp: now,
    lastTimestamp: now,
  }).catch(ignoring(403, 404));
}
