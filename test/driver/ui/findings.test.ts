import { expect, test } from 'vitest';
import { MIB, stage, Story, thrown } from './story.ts';

const eight = stage(3, 8);

function findingsOf(runPartition: (story: Story, partition: number) => void) {
  const story = new Story();
  story.runJob(eight, (partition) => runPartition(story, partition));
  return story.get('overview').findings;
}

test.each<[string, Parameters<typeof findingsOf>[0]]>([
  ['even tasks', (story, p) => story.task(eight, p, 60_000 + p * 1000)],
  ['uneven tasks that are short', (story, p) => story.task(eight, p, p ? 5 : 900)],
  ['a slow start', (story, p) => story.task(eight, p, p ? 5 : 9000, { runTime: 5 })],
  ['a trifling spill', (story, p) => story.task(eight, p, 5, { spilledBytes: 100 })],
])('there is nothing to say about %s', (_name, run) => {
  expect(findingsOf(run)).toEqual([]);
});

test.each([
  ['localShuffleReadBytes', 'It read 900 MiB from the shuffle, against a median of 2 MiB.', 'keys'],
  ['inputBytes', 'It read 900 MiB from files, against a median of 2 MiB.', 'One file'],
  ['outputBytes', 'Its executor is 1.', 'spark.speculation'],
])('skew is explained by %s', (figure, evidence, advice) => {
  const findings = findingsOf((story, p) =>
    story.task(eight, p, p === 5 ? 42_000 : 1500, { [figure]: (p === 5 ? 900 : 2) * MIB }),
  );
  expect(findings).toEqual([
    {
      kind: 'skew',
      stageId: 3,
      attemptId: 0,
      title: 'Stage 3 is skewed',
      detail: `Partition 5 took 42 s, while the median task took 1.5 s. ${evidence}`,
      advice: expect.stringContaining(advice),
    },
  ]);
});

test('a straggler is pointed out while it runs', () => {
  const story = new Story({ cores: 2 });
  story.post('stageSubmitted', { stage: eight });
  story.launch(eight, 0);
  for (let partition = 1; partition < 8; partition++) story.task(eight, partition, 1000);
  expect(story.get('overview').findings[0].detail).toContain('Partition 0 has run for 7 s');
});

test('spill and retries have their numbers, and the costlier comes first', () => {
  const findings = findingsOf((story, p) => {
    if (p < 2) story.task(eight, p, 2000, { ending: thrown('no luck\nsecond line') });
    story.task(eight, p, 100, { attempt: Number(p < 2), spilledBytes: p > 5 ? p * 100 * MIB : 0 });
  });
  expect(findings.map(({ title, detail }) => `${title}. ${detail}`)).toEqual([
    'Stage 3 had 2 failed task attempts. 4 s of work was lost. The last error was: TypeError: no luck',
    'Stage 3 spilled 1.3 GiB to disk. 2 tasks ran short of memory. The most that one spilled is 700 MiB.',
  ]);
});

test('more partitions are not the advice when one task in many spills', () => {
  const story = new Story();
  const wide = stage(0, 50);
  story.runJob(wide, (p) => story.task(wide, p, 10, { spilledBytes: p === 7 ? 900 * MIB : 0 }));
  expect(story.get('overview').findings).toMatchObject([
    { advice: expect.stringContaining('Few tasks spilled') },
  ]);
});

test('tasks lost with their executor lead to the executors', () => {
  const ending = { kind: 'executorLost', message: 'It was killed.', isBlamed: true } as const;
  const [finding] = findingsOf((story, p) => story.task(eight, p, 10, p ? {} : { ending }));
  expect(finding.advice).toContain('The list of executors');
});

test('a stage with too few tasks leaves cores idle, unless another stage uses them', () => {
  const run = (neighbours: number) => {
    const story = new Story({ cores: 4 });
    const [narrow, other] = [stage(0, 1), stage(1, 50)];
    story.post('stageSubmitted', { stage: other });
    for (let partition = 0; partition < neighbours; partition++) story.launch(other, partition);
    story.runJob(narrow, () => story.task(narrow, 0, 30_000));
    return story.get('overview').findings.map(({ detail }) => detail);
  };
  expect(run(0)).toEqual(['It has 1 task for 4 cores, which were 25% busy for 30 s.']);
  expect(run(3)).toEqual([]);
});

test('executors that wait for the driver are pointed out after a minute', () => {
  const story = new Story();
  story.time += 50_000;
  story.runJob(stage(0, 1));
  expect(story.get('overview').findings).toEqual([]);
  story.time += 50_000;
  story.runJob(stage(1, 1), () => story.task(stage(1, 1), 0, 25_000));
  expect(story.get('overview').findings).toMatchObject([
    { kind: 'idle', title: 'The executors had nothing to do for 80% of the time' },
  ]);
});
