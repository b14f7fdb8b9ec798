import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { run, type CommandOptions } from './command.ts';
import { clusterPath, repositoryRoot } from './paths.ts';

/** The cluster under test. `KUBECONFIG` is ignored, so that tests never reach a cluster by accident. */
export const kubeconfig = resolve(
  process.env.KINDLING_TEST_KUBECONFIG ?? clusterPath('kubeconfig'),
);

/** The image under test, which `cluster:up` builds from the work tree. */
export const image = 'kindling:dev';

/** Runs kubectl from the repository's root. Resolves to its stdout; rejects with its stderr. */
export function kubectl(args: readonly string[], options?: CommandOptions): Promise<string> {
  return runClient('kubectl', [`--cache-dir=${clusterPath('kubectl-cache')}`, ...args], options);
}

/** Runs Helm from the repository's root. Resolves to its stdout; rejects with its stderr. */
export function helm(args: readonly string[], options?: CommandOptions): Promise<string> {
  return runClient('helm', args, options);
}

/** Applies YAML text, one object or several. */
export function apply(manifest: string | object, namespace?: string): Promise<string> {
  const document = Array.isArray(manifest)
    ? { apiVersion: 'v1', kind: 'List', items: manifest }
    : manifest;
  const input = typeof document === 'string' ? document : JSON.stringify(document);
  const scope = namespace === undefined ? [] : ['--namespace', namespace];
  return kubectl(['apply', ...scope, '--filename', '-'], { input });
}

async function runClient(name: string, args: readonly string[], options?: CommandOptions) {
  if (!existsSync(kubeconfig)) {
    throw new Error(
      `There is no kubeconfig at ${kubeconfig}. Run "npm run cluster:up", or point KINDLING_TEST_KUBECONFIG at a cluster of your own.`,
    );
  }
  const built = clusterPath('bin', name);
  return run(existsSync(built) ? built : name, [`--kubeconfig=${kubeconfig}`, ...args], {
    cwd: repositoryRoot,
    ...options,
  });
}
