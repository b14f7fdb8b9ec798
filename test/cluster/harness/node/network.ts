// Each pod has a network namespace, joined to the node's by a veth pair. The node routes between them.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { nodeIp, podIp } from '../addresses.ts';
import { run } from '../command.ts';
import { hostnameOf, type Pod, type Sandbox } from './pod.ts';
import type { BindMount } from './volumes.ts';

let podsSoFar = 0;

/** Removes any earlier agent's pod networks, and installs the rules behind `setDisconnected`. */
export async function resetNetwork(): Promise<void> {
  await run('ip', ['-all', 'netns', 'delete']);
  // Connections that the node itself opens, such as probes, survive, as a kubelet's would.
  await nft(`
    flush ruleset
    table ip partitions {
      set pods { type ipv4_addr; }
      chain forward {
        type filter hook forward priority filter;
        ip saddr @pods drop
        ip daddr @pods drop
      }
      chain input {
        type filter hook input priority filter;
        ip saddr @pods ct direction original drop
      }
      chain output {
        type filter hook output priority filter;
        ip daddr @pods ct direction reply drop
      }
    }`);
}

/** Creates a pod's network namespace. */
export async function attach(): Promise<Pick<Sandbox, 'ip' | 'network'>> {
  const ip = podIp(podsSoFar++);
  const link = linkOf(ip);
  await run('ip', ['-batch', '-'], {
    input: `netns add ${link}
      link add ${link} type veth peer name eth0 netns ${link}
      address add ${nodeIp}/32 dev ${link}
      link set ${link} up
      route add ${ip}/32 dev ${link}\n`,
  });
  await run('ip', ['-netns', link, '-batch', '-'], {
    input: `link set lo up
      address add ${ip}/32 dev eth0
      link set eth0 up
      route add default via ${nodeIp} dev eth0 onlink\n`,
  });
  return { ip, network: join('/run/netns', link) };
}

export async function detach(ip: string): Promise<void> {
  await run('ip', ['netns', 'delete', linkOf(ip)]);
}

/** Drops a pod's packets in silence, as a failed switch would, or lets them through again. */
export async function setDisconnected(ip: string, disconnected: boolean): Promise<void> {
  await nft(`${disconnected ? 'add' : 'delete'} element ip partitions pods { ${ip} }`);
}

/** Writes the pod's `/etc/hosts` and `/etc/resolv.conf`. */
export function writeResolverFiles({ pod, ip }: Sandbox, directory: string): Promise<BindMount[]> {
  const files = {
    hosts: `127.0.0.1 localhost\n${ip} ${hostnameOf(pod)}\n`,
    'resolv.conf': `nameserver ${nodeIp}\nsearch ${searchDomains(pod)}\noptions ndots:5\n`,
  };
  return Promise.all(
    Object.entries(files).map(async ([name, content]) => {
      await writeFile(join(directory, name), content);
      return { source: join(directory, name), destination: join('/etc', name), readOnly: true };
    }),
  );
}

/** Applies nftables commands as one transaction. */
export async function nft(commands: string): Promise<void> {
  await run('nft', [commands]);
}

function searchDomains({ metadata }: Pod): string {
  return `${metadata.namespace}.svc.cluster.local svc.cluster.local cluster.local`;
}

function linkOf(ip: string): string {
  return `pod-${ip.split('.').slice(2).join('-')}`;
}
