import { expect, test } from 'vitest';
import { Batcher } from '../../../driver/events/batcher.ts';
import type { SparkEvent } from '../../../driver/events/events.ts';
import { stage, Story } from '../ui/story.ts';

test('events keep their order, and only a bounded number of tasks wait', () => {
  const story = new Story();
  story.runJob(stage(0, 1000));
  const taken: SparkEvent[] = [];
  const batcher = new Batcher((event) => taken.push(event));
  let mostHeld = 0;
  for (const [index, event] of (story.events as SparkEvent[]).entries()) {
    batcher.add(event);
    mostHeld = Math.max(mostHeld, index + 1 - taken.length);
  }
  expect(mostHeld).toBe(255);
  expect(taken).toEqual(story.events);
});
