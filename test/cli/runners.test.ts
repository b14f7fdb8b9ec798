/** The same capture cases, under every way of running an application. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { afterAll, describe, expect, test } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { type Outcome, Project } from './project.ts';

const fixture = (name: string) =>
  readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');

function asModule(source: string): string {
  return transformSync(source, { loader: 'ts' }).code.replaceAll('.ts"', '.mjs"');
}

/** As a person would write it, where a compiler would use its own helpers. */
function asCommonJs(source: string): string {
  const code = asModule(source);
  const names = Array.from(code.matchAll(/^export (?:async )?\w+ (\w+)/gm), ([, name]) => name);
  const body = code
    .replace(/^import (.*) from (".*");/gm, 'const $1 = require($2);')
    .replaceAll('.mjs"', '.cjs"')
    .replace(/^export /gm, '');
  return `${body}module.exports = { ${names} };\n`;
}

const PRINT = ".then((report) => console.log('REPORT', JSON.stringify(report)))";
const job = `import { runCases } from './cases.ts';\nrunCases()${PRINT};\n`;
const sources = { job, cases: fixture('cases.ts'), geometry: fixture('geometry.ts') };

const project = new Project().install('yaml', 'zod', 'tsx', 'vitest').write({
  'package.json': '{ "type": "module" }',
  'commonjs/package.json': '{}',
  'job.test.ts': `import { test } from 'vitest';
    import { runCases } from './cases.ts';
    test('cases', () => runCases()${PRINT}, 100_000);`,
  // Its WeakRef cannot be copied, so the package works only if executors load it themselves.
  'node_modules/tagger/package.json': '{ "name": "tagger", "type": "module", "main": "index.js" }',
  'node_modules/tagger/index.js': `const tags = new WeakRef(Math);
    export const tag = (n) => '#' + tags.deref().abs(n);`,
});
for (const [name, source] of Object.entries(sources)) {
  project.write({
    [`${name}.ts`]: source,
    [`commonjs/${name}.ts`]: source,
    [`${name}.mjs`]: asModule(source),
    [`${name}.cjs`]: asCommonJs(source),
  });
}
afterAll(() => project.remove());

/** Runs what `submit` would send to Kubernetes, in a folder that has none of the job's packages. */
async function runAsPod(file: string): Promise<Outcome> {
  const { stdout } = await project.kindling('submit', '--master', 'k8s', '--dry-run', file);
  const pod = new Project().install().write(parseAllDocuments(stdout)[0]!.toJS().data);
  return pod.kindling('submit', 'job.mjs').finally(() => pod.remove());
}

function lineOf(file: string, text: string): string {
  const lines = readFileSync(join(project.folder, file), 'utf8').split('\n');
  return `${file}:${lines.findIndex((line) => line.includes(text)) + 1}:`;
}

const TSX = 'node_modules/tsx/dist/cli.mjs';

describe.concurrent('an application', () => {
  test.each([
    ['kindling submit', 'ts', () => project.kindling('submit', 'job.ts')],
    ['kindling submit, as CommonJS', 'cjs', () => project.kindling('submit', 'job.cjs')],
    ['kindling submit, bundled for a pod', 'ts', () => runAsPod('job.ts')],
    ['node', 'mjs', () => project.node('job.mjs')],
    ['node, as CommonJS', 'cjs', () => project.node('job.cjs')],
    ['tsx', 'ts', () => project.node(TSX, 'job.ts')],
    ['tsx, as CommonJS', 'ts', () => project.node(TSX, 'commonjs/job.ts')],
    ['vitest', 'ts', () => project.node('node_modules/vitest/vitest.mjs', 'run')],
  ])('captures, refuses and fails properly under %s', async (_runner, extension, run) => {
    const { code, stdout, stderr } = await run();
    expect(code, stdout + stderr).toBe(0);
    const { results, queries, failures, tasksRun } = JSON.parse(/^REPORT (.*)/m.exec(stdout)![1]!);

    expect(results).toEqual({
      constant: [101, 102, 103],
      map: ['?', 'two', '?'],
      regExp: [1, 3],
      recursion: [
        [8, false],
        [13, true],
        [21, false],
      ],
      instance: ['hello 1', 'hello 2', 'hello 3'],
      returnedInstances: [5, 10, 15],
      otherFile: [10, 20, 30],
      commonJsPackage: [1, 2, 3],
      esPackage: [true, true, false],
      packageWithHiddenState: ['#1', '#2', '#3'],
      builtIn: 'c4ca4238a0b923820dcc509a6f75849b',
      builtInDefault: ['.1', '.2', '.3'],
      native: 3,
    });

    expect(queries).toEqual({
      functions: { now: '#1 101', later: 'hello 1' },
      aggregate: { sum: 14 },
      typed: [['#102', 5]],
    });
    expect(failures.udf).toContain(lineOf(`geometry.${extension}`, 'throw new'));
    expect(failures.udf).toContain(lineOf(`cases.${extension}`, 'checked(id)'));

    expect(failures.socket).toContain('`socket` is a Socket');
    expect(failures.socket).toContain(lineOf(`cases.${extension}`, 'socket.write'));
    expect(failures.context).toMatch(/`sc` is \w+ SparkContext/);
    expect(failures.rdd).toContain('`numbers` is an RDD');
    expect(tasksRun).toBe(0);

    expect(failures.thrown).toContain('RangeError: 3 is unlucky');
    expect(failures.thrown).toContain(lineOf(`geometry.${extension}`, 'throw new'));
    expect(failures.thrown).toContain(lineOf(`cases.${extension}`, 'checked(n)'));
  });
});
