import { delimiter, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { run } from './harness/command.ts';
import { createNamespace, kubeconfig, repositoryRoot } from './harness/index.ts';
import { clusterPath } from './harness/paths.ts';

test("the quick start's steps after Docker's count words in the development store", async () => {
  const namespace = await createNamespace('quickstart');
  onTestFinished(() => namespace.delete());
  const script = join(repositoryRoot, 'scripts/kind-quickstart.sh');
  const env = { PATH: [clusterPath('bin'), process.env.PATH].join(delimiter) };
  const output = await run(script, ['--kubeconfig', kubeconfig, '--namespace', namespace.name], {
    env,
  });
  expect(output).toMatch(/^word-count +COMPLETED/m);
  expect(await namespace.pods('kindling.dev/role=executor')).toEqual([]);
});
