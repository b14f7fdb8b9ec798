import { existsSync } from 'node:fs';
import { readFile, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { run } from '../command.ts';
import { cacheDirectory, harnessDirectory, shortHash } from '../paths.ts';
import { isOnPath } from './debian-packages.ts';
import { step } from './script.ts';

const packageOfProgram = {
  etcd: 'go.etcd.io/etcd/server/v3',
  'kube-apiserver': 'k8s.io/kubernetes/cmd/kube-apiserver',
  kubectl: 'k8s.io/kubernetes/cmd/kubectl',
  helm: 'helm.sh/helm/v4/cmd/helm',
  'kube-controller-manager': 'k8s.io/kubernetes/cmd/kube-controller-manager',
  'kube-scheduler': 'k8s.io/kubernetes/cmd/kube-scheduler',
  weed: 'github.com/seaweedfs/seaweedfs/weed',
};

/** Builds the programs that go.mod pins, unless they are cached. Resolves to their directory. */
export async function buildGoPrograms(): Promise<string> {
  const goMod = await readFile(join(harnessDirectory, 'go.mod'), 'utf8');
  const goSum = await readFile(join(harnessDirectory, 'go.sum'), 'utf8');
  const directory = join(cacheDirectory, 'cluster-bin', shortHash(goMod + goSum));

  for (const [name, goPackage] of Object.entries(packageOfProgram)) {
    const program = join(directory, name);
    if (existsSync(program)) continue;
    if (!isOnPath('go')) {
      throw new Error(
        `The test cluster builds ${name} from source. Install Go and run this again.`,
      );
    }
    await step(`Building ${name} from source`, async () => {
      await run('go', ['build', ...buildFlags(goMod), '-o', `${program}.part`, goPackage], {
        cwd: harnessDirectory,
        env: { CGO_ENABLED: '0', GOGC: '400' },
      });
      await rename(`${program}.part`, program);
    });
  }
  return directory;
}

/** Trades debug information, and inlining outside the standard library, for a shorter build. */
function buildFlags(goMod: string): string[] {
  const kubernetes = pinnedVersion(goMod, 'k8s.io/kubernetes');
  const [major, minor] = kubernetes.slice(1).split('.');
  // Unstamped, the API server reports v0.0.0, which fails a chart's kubeVersion.
  const stamps = [
    `k8s.io/component-base/version.gitVersion=${kubernetes}`,
    `k8s.io/component-base/version.gitMajor=${major}`,
    `k8s.io/component-base/version.gitMinor=${minor}`,
    `helm.sh/helm/v4/internal/version.version=${pinnedVersion(goMod, 'helm.sh/helm/v4')}`,
  ];
  return [
    '-buildvcs=false',
    '-gcflags=all=-dwarf=false -l',
    '-gcflags=std=-dwarf=false',
    `-ldflags=-s -w ${stamps.map((stamp) => `-X ${stamp}`).join(' ')}`,
  ];
}

function pinnedVersion(goMod: string, module: string): string {
  const lines = goMod.split('\n').map((line) => line.trim().split(' '));
  const version = lines.find(([name]) => name === module)?.[1];
  if (version === undefined) throw new Error(`go.mod does not require ${module}.`);
  return version;
}
