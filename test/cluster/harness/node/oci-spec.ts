import { posix } from 'node:path';
import type { V1Container, V1SecurityContext } from '@kubernetes/client-node';
import type { Image } from '../images/store.ts';
import { resolveCommand } from './environment.ts';
import { hostnameOf, type Pod, type Sandbox } from './pod.ts';
import { parseQuantity } from './resources.ts';
import type { BindMount } from './volumes.ts';

export type OciSpec = Awaited<ReturnType<typeof ociSpec>>;

const defaultCapabilities = [
  ...'AUDIT_WRITE CHOWN DAC_OVERRIDE FOWNER FSETID KILL MKNOD NET_BIND_SERVICE'.split(' '),
  ...'NET_RAW SETFCAP SETGID SETPCAP SETUID SYS_CHROOT'.split(' '),
];

const systemMounts = [
  ['/proc', 'proc', 'nosuid,noexec,nodev'],
  ['/dev', 'tmpfs', 'nosuid,mode=755,size=65536k'],
  ['/dev/pts', 'devpts', 'nosuid,noexec,newinstance,ptmxmode=0666'],
  ['/dev/shm', 'tmpfs', 'nosuid,noexec,nodev,mode=1777,size=65536k'],
  ['/sys', 'sysfs', 'nosuid,noexec,nodev,ro'],
  ['/sys/fs/cgroup', 'cgroup', 'nosuid,noexec,nodev,ro'],
] as const;

const cpuPeriodMicroseconds = 100_000;

/** Translates a container into runc's `config.json`. Rejects if the kubelet would refuse to create it. */
export async function ociSpec(
  sandbox: Sandbox,
  container: V1Container,
  image: Image,
  binds: BindMount[],
) {
  const security = container.securityContext ?? {};
  return {
    ociVersion: '1.0.2',
    hostname: hostnameOf(sandbox.pod),
    root: { path: 'rootfs', readonly: security.readOnlyRootFilesystem ?? false },
    process: {
      ...(await resolveCommand(sandbox, container, image)),
      cwd: container.workingDir || image.config.WorkingDir || '/',
      user: userOf(sandbox.pod, security, image),
      capabilities: capabilitiesOf(security),
      noNewPrivileges: security.allowPrivilegeEscalation === false,
    },
    mounts: mountsOf(binds),
    linux: {
      namespaces: [
        ...['pid', 'ipc', 'uts', 'mount', 'cgroup'].map((type) => ({ type })),
        { type: 'network', path: sandbox.network },
      ],
      resources: limitsOf(container),
      readonlyPaths: ['/proc/sys', '/proc/sysrq-trigger'],
    },
  };
}

function userOf(pod: Pod, own: V1SecurityContext, { config }: Image) {
  const shared = pod.spec.securityContext ?? {};
  const { runAsUser, runAsGroup, runAsNonRoot } = { ...shared, ...own };
  const [imageUser = 0, imageGroup = 0] = (config.User || '0').split(':').map(Number);
  const uid = runAsUser ?? imageUser;
  if (Number.isNaN(uid)) throw new Error(`image has non-numeric user (${config.User})`);
  if (runAsNonRoot && uid === 0) throw new Error('container has runAsNonRoot and will run as root');
  return {
    uid,
    gid: runAsGroup ?? (uid === imageUser ? imageGroup : 0),
    additionalGids: [shared.fsGroup ?? [], shared.supplementalGroups ?? []].flat(),
  };
}

function capabilitiesOf({ capabilities }: V1SecurityContext) {
  const { add = [], drop = [] } = capabilities ?? {};
  const kept = defaultCapabilities.filter((name) => !drop.includes(name) && !drop.includes('ALL'));
  const names = [...kept, ...add].map((name) => `CAP_${name}`);
  return { bounding: names, effective: names, permitted: names };
}

function mountsOf(binds: BindMount[]) {
  const depth = ({ destination }: BindMount) => destination.split('/').length;
  return [
    ...systemMounts.map(([destination, type, options]) => ({
      destination,
      type,
      source: type,
      options: options.split(','),
    })),
    ...binds
      .toSorted((a, b) => depth(a) - depth(b))
      .map(({ source, destination, readOnly }) => ({
        destination: posix.resolve('/', destination),
        type: 'bind',
        source,
        options: ['rbind', readOnly ? 'ro' : 'rw'],
      })),
  ];
}

function limitsOf({ resources }: V1Container) {
  const bytes = Math.ceil(parseQuantity(resources?.limits?.memory ?? '0'));
  const quota = Math.ceil(parseQuantity(resources?.limits?.cpu ?? '0') * cpuPeriodMicroseconds);
  return {
    devices: [{ allow: false, access: 'rwm' }],
    memory: bytes > 0 ? { limit: bytes, swap: bytes } : undefined,
    cpu: quota > 0 ? { quota: Math.max(quota, 1000), period: cpuPeriodMicroseconds } : undefined,
  };
}
