import type * as models from '@kubernetes/client-node';

/** One of the client library's models as it is on the wire, where times are strings. */
export type Wire<T> = T extends Date
  ? string
  : T extends object
    ? { [K in keyof T]: Wire<T[K]> }
    : T;

export type Metadata = Wire<models.V1ObjectMeta>;

export interface KubernetesObject {
  apiVersion?: string;
  kind?: string;
  metadata?: Metadata;
}

/** An object that the API server returned, and so has an identity. */
export type Stored<T> = T & {
  metadata: Metadata & { name: string; namespace: string; uid: string; resourceVersion: string };
};

export type Pod = Wire<models.V1Pod>;
export type PodSpec = Wire<models.V1PodSpec>;
export type Container = Wire<models.V1Container>;
export type EnvVar = Wire<models.V1EnvVar>;
export type Volume = Wire<models.V1Volume>;
export type VolumeMount = Wire<models.V1VolumeMount>;
export type Secret = Wire<models.V1Secret>;
export type ConfigMap = Wire<models.V1ConfigMap>;
export type Service = Wire<models.V1Service>;
export type Event = Wire<models.CoreV1Event>;
export type Lease = Wire<models.V1Lease>;
export type OwnerReference = Wire<models.V1OwnerReference>;

/** Where the API serves objects of type `T`. */
export interface Resource<T extends KubernetesObject> {
  apiVersion: string;
  kind: string;
  plural: string;
  /** Never set: it only carries the type. */
  object?: T;
}

export const PODS: Resource<Pod> = { apiVersion: 'v1', kind: 'Pod', plural: 'pods' };
export const SECRETS: Resource<Secret> = { apiVersion: 'v1', kind: 'Secret', plural: 'secrets' };
export const EVENTS: Resource<Event> = { apiVersion: 'v1', kind: 'Event', plural: 'events' };

export const SERVICES: Resource<Service> = {
  apiVersion: 'v1',
  kind: 'Service',
  plural: 'services',
};

export const CONFIG_MAPS: Resource<ConfigMap> = {
  apiVersion: 'v1',
  kind: 'ConfigMap',
  plural: 'configmaps',
};

export const LEASES: Resource<Lease> = {
  apiVersion: 'coordination.k8s.io/v1',
  kind: 'Lease',
  plural: 'leases',
};

export interface ObjectName {
  namespace: string;
  name: string;
}

export function keyOf({ namespace, name }: ObjectName): string {
  return `${namespace}/${name}`;
}

/** Makes the garbage collector delete whatever carries this reference when `owner` goes. */
export function ownedBy(
  { apiVersion, kind }: Resource<KubernetesObject>,
  owner: Stored<KubernetesObject>,
): OwnerReference {
  return { apiVersion, kind, name: owner.metadata.name, uid: owner.metadata.uid, controller: true };
}

export function controllerOf(object: KubernetesObject): OwnerReference | undefined {
  return object.metadata?.ownerReferences?.find((owner) => owner.controller);
}

/** A time as Kubernetes writes it, in whole seconds. */
export function timestamp(milliseconds: number): string {
  return new Date(milliseconds).toISOString().replace(/\.\d+Z$/, 'Z');
}
