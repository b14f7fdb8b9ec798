import { readFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { KINDLING, Project } from './project.ts';

const project = new Project().install().write({
  'example.ts': readFileSync(new URL('../../examples/retail-clusters.ts', import.meta.url), 'utf8'),
});
afterAll(() => project.remove());

const kindling = (command: string, args: string[], input?: string) =>
  project.run(process.execPath, [KINDLING, command, '--master', 'local[1]', ...args], input);

describe.concurrent('kindling/ml', () => {
  test('runs the retail example, which finds the three kinds of purchase', async () => {
    const { code, stdout, stderr } = await kindling('submit', ['example.ts']);
    expect([code, stderr]).toEqual([0, '']);
    const clusters = Array.from(stdout.matchAll(/^\| +(\d)\| +\d+\| *([\d.]+)\| *([\d.]+)\|$/gm));
    expect(
      clusters.map(([, , price, quantity]) => [Number(price) > 99, Number(quantity) > 99]),
    ).toEqual([
      [false, false],
      [false, true],
      [true, false],
    ]);
    expect(stdout).toMatch(new RegExp(`2.5,240.0.* is in cluster ${clusters[1]![1]}\n$`));
  });

  test('needs no imports in the shell', async () => {
    const lines = [
      "const assembler = new VectorAssembler({ inputCols: ['id', 'id'], outputCol: 'v' })",
      'const norm = udf((v) => Vectors.norm(v, 1), DoubleType)',
      "assembler.transform(spark.range(2, 3)).withColumn('norm', norm('v')).collect()",
    ];
    const stdout = '[ { id: 2, v: DenseVector[2.0,2.0], norm: 4 } ]\n';
    expect(await kindling('shell', [], lines.join('\n'))).toEqual({ code: 0, stdout, stderr: '' });
  });
});
