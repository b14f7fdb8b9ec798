// These addresses exist only inside the cluster's network namespaces, which have no route out.

export const nodeName = 'test-node';

/** The node's address: every pod's gateway, and where the API server, DNS and S3 listen. */
export const nodeIp = '10.244.0.1';

export const serviceRange = '10.96.0.0/16';
export const apiServiceIp = '10.96.0.1';

export const ports = { api: 6443, etcd: 2379, nodeAgent: 10250, s3: 8333 };

/** The address of the nth pod. Addresses come round again only after 64,000 pods. */
export function podIp(ordinal: number): string {
  return `10.244.${1 + (Math.floor(ordinal / 254) % 254)}.${1 + (ordinal % 254)}`;
}
