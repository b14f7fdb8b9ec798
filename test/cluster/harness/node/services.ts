// What kube-proxy and CoreDNS do: cluster IPs become NAT rules, and names become DNS records.
import { rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { V1EndpointSlice, V1Service } from '@kubernetes/client-node';
import { dnsDirectory } from '../paths.ts';
import { mirror } from './api.ts';
import { nft } from './network.ts';
import { coalesce } from './scheduling.ts';

/** Keeps the node's NAT rules and DNS records in step with the cluster's Services. */
export function serveServices(): void {
  let services: V1Service[] = [];
  let slices: V1EndpointSlice[] = [];
  let published: string | undefined;
  const publish = coalesce(async () => {
    const backed = withSlices(services, slices);
    const rules = backed.flatMap((pair) => natRules(...pair)).join('\n');
    await writeRecords(backed.flatMap((pair) => dnsRecords(...pair)));
    if (rules !== published) await writeRules(rules);
    published = rules;
  });
  void mirror<V1Service>('/api/v1/services', {}, (objects) => {
    services = [...objects.values()];
    void publish();
  });
  void mirror<V1EndpointSlice>('/apis/discovery.k8s.io/v1/endpointslices', {}, (objects) => {
    slices = [...objects.values()];
    void publish();
  });
}

function withSlices(services: V1Service[], slices: V1EndpointSlice[]) {
  const byName = new Map<string, [V1Service, V1EndpointSlice[]]>();
  for (const service of services) {
    byName.set(`${service.metadata?.namespace}/${service.metadata?.name}`, [service, []]);
  }
  for (const slice of slices) {
    const { namespace, labels } = slice.metadata ?? {};
    byName.get(`${namespace}/${labels?.['kubernetes.io/service-name']}`)?.[1].push(slice);
  }
  return [...byName.values()];
}

function readyAddresses({ endpoints }: V1EndpointSlice): string[] {
  const ready = (endpoints ?? []).filter(({ conditions }) => conditions?.ready !== false);
  return ready.flatMap(({ addresses }) => addresses);
}

function clusterIpOf({ spec }: V1Service): string | undefined {
  return spec?.clusterIP === 'None' ? undefined : spec?.clusterIP;
}

function natRules(service: V1Service, slices: V1EndpointSlice[]): string[] {
  const clusterIp = clusterIpOf(service);
  if (!clusterIp) return [];
  return (service.spec?.ports ?? []).flatMap(({ name = '', port, protocol = 'TCP' }) => {
    const targets = slices.flatMap((slice) => {
      const target = slice.ports?.find((candidate) => (candidate.name ?? '') === name)?.port;
      return target === undefined ? [] : readyAddresses(slice).map((ip) => `${ip}:${target}`);
    });
    const match = `ip daddr ${clusterIp} ${protocol.toLowerCase()} dport ${port}`;
    // Each rule takes an even share of the connections that the rules before it left.
    return targets.map(
      (target, index) => `${match} numgen random mod ${targets.length - index} 0 dnat to ${target}`,
    );
  });
}

function dnsRecords(service: V1Service, slices: V1EndpointSlice[]): string[] {
  const clusterIp = clusterIpOf(service);
  const name = `${service.metadata?.name}.${service.metadata?.namespace}.svc.cluster.local`;
  return (clusterIp ? [clusterIp] : slices.flatMap(readyAddresses)).map((ip) => `${ip} ${name}\n`);
}

/** The masquerade lets a pod reach itself through its own Service. */
function writeRules(rules: string): Promise<void> {
  return nft(`
    add table ip services
    delete table ip services
    table ip services {
      chain prerouting {
        type nat hook prerouting priority dstnat;
        ${rules}
      }
      chain postrouting {
        type nat hook postrouting priority srcnat;
        ct status dnat masquerade
      }
    }`);
}

async function writeRecords(records: string[]): Promise<void> {
  // dnsmasq ignores files whose names start with a dot.
  await writeFile(join(dnsDirectory, '.services'), records.join(''));
  await rename(join(dnsDirectory, '.services'), join(dnsDirectory, 'services'));
}
