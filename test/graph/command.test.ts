/** Graphs from the built package, whose functions travel from its bundles. */
import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { KINDLING, Project } from '../cli/project.ts';

const project = new Project().install().write({
  'example.ts': readFileSync(new URL('../../examples/social-graph.ts', import.meta.url), 'utf8'),
});
afterAll(() => project.remove());

const kindling = (command: string, args: string[], input?: string) =>
  project.run(process.execPath, [KINDLING, command, '--master', 'local[1]', ...args], input);

test('the example runs', async () => {
  const { code, stdout, stderr } = await kindling('submit', ['example.ts', '300']);
  expect([code, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/member-1\|[^]*\n21 islands\n218 members are within 6 hops of it\n$/);
});

test('graphs need no import in the shell', async () => {
  const line = 'Graph.fromEdgeTuples(sc.parallelize([[1, 2]]), 0).numVertices()';
  expect(await kindling('shell', [], line)).toEqual({ code: 0, stdout: '2\n', stderr: '' });
});
