import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { entryPoint } from '../../common/installation.ts';
import buildFirst from '../support/build-first.ts';
import { createBucket, createS3Secret, kubeconfig, s3Environment } from './harness/index.ts';
import type { Release } from './support/release.ts';
import { eventually, useRelease } from './support/use-release.ts';

let release: Release;
beforeAll(buildFirst);
useRelease('submit', { jobs: { sparkConf: { 'spark.executor.instances': '1' } } }, (installed) => {
  release = installed;
});

const fixture = (name: string) => join(import.meta.dirname, 'fixtures', name);

function submit(args: string[], variables: Record<string, string> = {}) {
  const namespace = `spark.kubernetes.namespace=${release.jobs.name}`;
  const command = [entryPoint('cli'), 'submit', '--master', 'k8s', '--conf', namespace, ...args];
  const env = { ...process.env, KUBECONFIG: kubeconfig, ...variables };
  let interrupt = () => {};
  const ended = new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) => {
    const child = execFile(process.execPath, command, { env }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
    interrupt = () => void child.kill('SIGINT');
    onTestFinished(() => void child.kill());
  });
  return Object.assign(ended, { interrupt });
}

async function scratchFolder(): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'kindling-submit-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  return folder;
}

const configMaps = () => release.jobs.kubectl(['get', 'configmaps', '--output=name']);

test('a job is shipped and followed, and its ConfigMap goes with it', async () => {
  const { code, stdout, stderr } = await submit([fixture('sum.ts'), '100']);
  expect({ code, stdout }, stderr).toEqual({ code: 0, stdout: 'Sum: 4950\n' });
  expect(await configMaps()).toContain('configmap/sum-');
  await release.clear();
  await eventually(configMaps).not.toContain('configmap/sum-');
});

test("a failed job fails the command, and names the line in the user's file", async () => {
  const { code, stderr } = await submit([fixture('throw-in-task.ts')]);
  expect(code).toBe(1);
  expect(stderr).toMatch(/Kiln 2 is cracked[^]*throw-in-task\.ts:5/);
});

test('a task uses an npm package that the image lacks', async () => {
  const folder = await scratchFolder();
  const shout = join(folder, 'node_modules/shout');
  await mkdir(shout, { recursive: true });
  await writeFile(join(shout, 'package.json'), '{ "name": "shout", "version": "1.0.0" }');
  await writeFile(join(shout, 'index.js'), 'exports.shout = (word) => word.toUpperCase();');
  const job = `import { SparkSession } from 'kindling';
    import { shout } from 'shout';
    const words = SparkSession.builder().getOrCreate().sparkContext.parallelize(['ash', 'clay']);
    console.log((await words.map((word) => shout(word)).collect()).join());`;
  await writeFile(join(folder, 'job.ts'), job);
  const { code, stdout, stderr } = await submit([join(folder, 'job.ts')]);
  expect({ code, stdout }, stderr).toEqual({ code: 0, stdout: 'ASH,CLAY\n' });
});

test('--dry-run creates nothing, and prints what kubectl can apply', async () => {
  const { stdout } = await submit(['--dry-run', fixture('greet.ts'), 'on', '007']);
  expect(await release.jobs.list('sparkapp')).toEqual([]);
  const name = /sparkapplication\S*\/(\S+)/.exec(await release.jobs.apply(stdout))![1]!;
  await release.reaches(name, 'COMPLETED');
  expect(await release.log(name)).toBe('Hello, on and 007\n');
});

test('Ctrl-C ends the application', async () => {
  const command = submit([fixture('wait.ts')]);
  await eventually(() => release.jobs.kubectl(['get', 'sparkapp'])).toContain('RUNNING');
  command.interrupt();
  expect((await command).code).toBe(130);
  await eventually(() => release.jobs.list('sparkapp,pods')).toEqual([]);
});

test('a job too large for a ConfigMap goes through S3', async () => {
  const file = join(await scratchFolder(), 'large.ts');
  const text = randomBytes(600_000).toString('hex');
  await writeFile(file, `const text = '${text}';\nconsole.log(text.slice(-8));\n`);
  const refused = await submit([file]);
  expect(refused.code).toBe(1);
  expect(refused.stderr).toContain('--conf spark.kubernetes.file.upload.path=s3://');

  const bucket = await createBucket('submit');
  await createS3Secret(release.jobs, 'store');
  const settings = [
    `spark.kubernetes.file.upload.path=${bucket.url('jobs')}`,
    ...Object.keys(s3Environment('pod')).map(
      (name) => `spark.kubernetes.driver.secretKeyRef.${name}=store:${name}`,
    ),
  ];
  const flags = settings.flatMap((setting) => ['--conf', setting]);
  const { code, stdout, stderr } = await submit([...flags, file], s3Environment('host'));
  expect({ code, stdout }, stderr).toEqual({ code: 0, stdout: `${text.slice(-8)}\n` });
  expect(await bucket.keys()).toContainEqual(expect.stringMatching(/^jobs\/large-\w+\/job\.mjs$/));
});
