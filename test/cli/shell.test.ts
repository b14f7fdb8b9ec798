import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { toScript } from '../../cli/shell/input.ts';
import { KINDLING, Project } from './project.ts';

const project = new Project().install('yaml');
afterAll(() => project.remove());

const SHELL = [KINDLING, 'shell', '--master', 'local[1]'];
const type = (...lines: string[]) => project.run(process.execPath, SHELL, lines.join('\n'));

describe.concurrent('kindling shell', () => {
  test('ships what was defined at the prompt, as it is at each action', async () => {
    const outcome = await type(
      "import { parse } from 'yaml'",
      'const numbers = sc.parallelize([1, 2, 3], 2)',
      'const total = await numbers.sum()',
      'let factor: number = 2',
      'var unit = "m"',
      'function scale(n) {',
      '  return n * factor',
      '}',
      'class Box { constructor(n) { this.n = n } show() { return this.n + unit } }',
      'await numbers.map((n) => new Box(scale(n) + total).show()).collect()',
      'factor = 10',
      'const total = 0',
      'await numbers.map((n) => parse(`${scale(n) + total}`)).collect()',
      '  .join()',
      'spark.sparkContext === sc',
    );
    expect(outcome).toEqual({
      code: 0,
      stdout: "[ '8m', '10m', '12m' ]\n10\n[ 10, 20, 30 ]\n'10,20,30'\ntrue\n",
      stderr: '',
    });
  });

  test('goes on after an error, and piped input then ends in failure', async () => {
    const { code, stdout, stderr } = await type(
      'const = 1',
      'await sc.range(0, 2).map((n) => sc.range(0, n)).count()',
      'await sc.range(0, 2).map((n) => n.a.b).count()',
      'sc.range(0, 2).count()',
    );
    expect(stderr).toMatch(/SyntaxError.*`sc` is \w+ SparkContext.*TypeError.*input-2:1:/s);
    expect([code, stdout]).toEqual([1, '2\n']);
  });

  test('cancels a job or breaks a loop on Ctrl-C, and goes on', async () => {
    const { child, outcome } = project.start(process.execPath, SHELL);
    const started = join(project.folder, 'started');
    const looping = join(project.folder, 'looping');
    child.stdin.write(`import { writeFileSync } from 'node:fs'
      await sc.range(0, 1).foreach(() => { writeFileSync(${JSON.stringify(started)}, ''); for (;;); })\n`);
    await expect.poll(() => existsSync(started), { timeout: 60_000 }).toBe(true);
    child.kill('SIGINT');
    child.stdin.write(`writeFileSync(${JSON.stringify(looping)}, ''); for (;;);\n`);
    await expect.poll(() => existsSync(looping), { timeout: 60_000 }).toBe(true);
    child.kill('SIGINT');
    child.stdin.end('await sc.range(0, 5).count()\n');
    const { stdout, stderr } = await outcome;
    expect(stderr).toMatch(/cancelled.*\nInterrupted\.\n$/s);
    expect(stdout).toBe('5\n');
  });
});

describe('input at the prompt', () => {
  test.each(['f(\n', 'if (a) {\n', 'const a = [1,\n', '`one\n', '/* note\n', 'rdd.\n'])(
    'waits for more after %j',
    (text) => expect(toScript(text)).toBeUndefined(),
  );

  test.each(['f(]\n', "'one\n"])('refuses %j', (text) => {
    expect(() => toScript(text)).toThrow('SyntaxError');
  });

  test('reads braces as an object, and angle brackets as types', () => {
    expect(toScript('{ a: 1 }\n')).toBe('({ a: 1 }\n)');
    expect(toScript('f<T>(x)\n')).toBe('f(x);\n');
  });
});
