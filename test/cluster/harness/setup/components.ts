import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { nodeIp, ports, serviceRange } from '../addresses.ts';
import { clusterPath, dnsDirectory, harnessDirectory } from '../paths.ts';
import { s3Settings } from '../s3.ts';
import { credentialFiles } from './credentials.ts';

export interface Component {
  program: string;
  args: string[];
  env?: Record<string, string>;
}

const { certificate, key, internalKubeconfig } = credentialFiles;
const etcdUrl = `http://127.0.0.1:${ports.etcd}`;

/** The long-running processes of the cluster. Each waits for, or restarts until, those it needs. */
export function components(): Record<string, Component> {
  const controllerFlags = {
    kubeconfig: internalKubeconfig,
    'leader-elect': false,
    'secure-port': 0,
    'kube-api-qps': 200,
    'kube-api-burst': 400,
  };
  return {
    etcd: goProgram('etcd', {
      'data-dir': clusterPath('etcd'),
      'listen-client-urls': etcdUrl,
      'advertise-client-urls': etcdUrl,
      'unsafe-no-fsync': true,
      'log-level': 'error',
    }),
    'kube-apiserver': goProgram('kube-apiserver', {
      'etcd-servers': etcdUrl,
      'advertise-address': nodeIp,
      'secure-port': ports.api,
      'service-cluster-ip-range': serviceRange,
      'authorization-mode': 'RBAC',
      'client-ca-file': certificate,
      'tls-cert-file': certificate,
      'tls-private-key-file': key,
      'service-account-issuer': 'https://kubernetes.default.svc.cluster.local',
      'service-account-key-file': certificate,
      'service-account-signing-key-file': key,
      'kubelet-certificate-authority': certificate,
      'kubelet-client-certificate': certificate,
      'kubelet-client-key': key,
      'kubelet-preferred-address-types': 'InternalIP',
      // Only the node lifecycle controller would lift the taint that this plugin puts on a new node.
      'disable-admission-plugins': 'TaintNodesByCondition',
    }),
    'kube-controller-manager': goProgram('kube-controller-manager', {
      ...controllerFlags,
      // The node agent sends no heartbeats, so that a busy machine never gets its pods evicted.
      controllers: '*,-node-lifecycle-controller',
      'root-ca-file': certificate,
      'service-account-private-key-file': key,
      'flex-volume-plugin-dir': '/run/volume-plugins',
    }),
    'kube-scheduler': goProgram('kube-scheduler', controllerFlags),
    'node-agent': {
      program: process.execPath,
      args: ['--import', 'tsx', join(harnessDirectory, 'node', 'main.ts')],
      env: { KINDLING_INSIDE_CLUSTER: 'true' },
    },
    dns: {
      program: 'dnsmasq',
      args: [
        '--no-daemon',
        '--conf-file=/dev/null',
        '--no-hosts',
        '--no-resolv',
        '--local=/#/',
        `--hostsdir=${dnsDirectory}`,
      ],
    },
    s3: seaweedFs(),
  };
}

function seaweedFs(): Component {
  const { accessKeyId, secretAccessKey } = s3Settings(credentialFiles.s3);
  const flags = toFlags({
    dir: '/tmp',
    ip: '127.0.0.1',
    'master.telemetry': false,
    'master.raftHashicorp': true,
    // Each bucket takes volumes of its own, which are files that grow on demand.
    'master.volumeSizeLimitMB': 1024,
    'volume.max': 10_000,
    'volume.minFreeSpace': '100MiB',
    s3: true,
    's3.ip.bind': nodeIp,
    's3.port': ports.s3,
    's3.port.iceberg': 0,
    's3.port.lance': 0,
    's3.autoCreateBucket': false,
  });
  // SeaweedFS puts sockets in /tmp whatever it is told, so its data directory becomes its /tmp.
  const withOwnTmp = ['--mount', 'sh', '-c', 'mount --bind "$0" /tmp && exec "$@"'];
  const weed = realpathSync(clusterPath('bin', 'weed'));
  return {
    program: 'unshare',
    args: [...withOwnTmp, clusterPath('s3'), weed, 'server', ...flags],
    env: { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey },
  };
}

type Flags = Record<string, string | number | boolean>;

function goProgram(name: string, flags: Flags): Component {
  return { program: clusterPath('bin', name), args: toFlags(flags) };
}

function toFlags(flags: Flags): string[] {
  return Object.entries(flags).map(([name, value]) => `--${name}=${value}`);
}
