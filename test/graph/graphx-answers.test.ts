// Kindling against the answers that test/spark/graph.test.ts recorded from GraphX.
import { readFileSync } from 'node:fs';
import { Graph, PartitionStrategy } from 'kindling/graph';
import { describe, expect, test } from 'vitest';
import { contextForFile } from '../support/context.ts';
import { byColumns, questions } from './questions.ts';
import { samples } from './samples.ts';

const { sc } = contextForFile('local[2]', { 'spark.graphx.pregel.checkpointInterval': 5 });

const recorded = readFileSync(new URL('graphx-answers.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line) as { sample: string; question: string; rows: number[][] });

const answerTo = (sample: string, question: string) =>
  recorded.find((it) => it.sample === sample && it.question === question)!.rows;

const layouts = {
  sparse: { numPartitions: 3 },
  dense: { numPartitions: 2, partitionStrategy: PartitionStrategy.CanonicalRandomVertexCut },
  rings: { numPartitions: 1 },
};

describe.each(Object.entries(samples))('the %s graph', (name, { vertices, edges, landmarks }) => {
  const graph = Graph.from(
    sc.parallelize(vertices),
    sc.parallelize(edges.map(([srcId, dstId, attr]) => ({ srcId, dstId, attr }))),
    -1,
    layouts[name],
  );

  test.each(Object.entries(questions))('%s', async (question, ask) => {
    const expected = answerTo(name, question)
      .toSorted(byColumns)
      .map((row) => row.map((value) => expect.closeTo(value, 10)));
    expect((await ask(graph, landmarks)).sort(byColumns)).toEqual(expected);
  });

  test("a label differs from GraphX's only where the two are equally common", async () => {
    const labels = await (await graph.labelPropagation(1)).vertices.collectAsMap();
    const neighbors = await graph.collectNeighborIds('either').collectAsMap();
    for (const [id, theirs] of answerTo(name, "labelPropagation 1, with GraphX's ties")) {
      const votesFor = (label: number) => neighbors.get(id).filter((it) => it === label).length;
      expect(votesFor(labels.get(id))).toBe(votesFor(theirs));
      expect(labels.get(id)).toBeLessThanOrEqual(theirs);
    }
  });
});
