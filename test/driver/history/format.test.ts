import { describe, expect, test } from 'vitest';
import { decodeLine } from '../../../driver/events/log/decoder.ts';
import { Encoder } from '../../../driver/events/log/encoder.ts';
import { runsOf } from '../../support/thoroughness.ts';
import { randomEvents } from './random-events.ts';

describe.each(runsOf({ quick: 3, full: 100 }))('with seed %i', (seed) => {
  const events = randomEvents(seed, 1000);
  const encoder = new Encoder();
  const text = events.map((event) => encoder.encode(event)).join('');
  const lines = Buffer.from(text).toString().trimEnd().split('\n');

  test('decoding gives back the events that were encoded', () => {
    expect(lines.flatMap((line) => decodeLine(line) ?? [])).toEqual(events);
  });

  test('each line starts as Spark expects', () => {
    const start =
      /^\{"Event":"((org\.apache\.spark\.sql\.execution\.ui\.)?SparkListener|org\.apache\.spark\.sql\.streaming\.StreamingQueryListener\$Query)\w+"/;
    expect(lines.filter((line) => !start.test(line))).toEqual([]);
  });
});

test.each([
  { fragments: 3, operators: 1, nodes: 7 },
  { fragments: 100, operators: 1, nodes: 81 },
  { fragments: 1, operators: 600, nodes: 401 },
])("Spark's tree of a plan is bounded: %j", ({ fragments, operators, nodes }) => {
  const encoder = new Encoder();
  const common = { time: 1, executionId: 0 };
  const join = { name: 'Join', description: 'Join', children: [] };
  const plan = { ...join, children: Array.from({ length: operators - 1 }, () => join) };
  let line = encoder.encode({ type: 'sqlStart', ...common, description: 'large' });
  for (let rddId = 0; rddId < fragments; rddId++) {
    const inputRddIds = [rddId - 1, rddId - 1];
    line = encoder.encode({ type: 'sqlFragment', ...common, rddId, inputRddIds, plan });
  }
  expect(line.match(/"nodeName"/g)).toHaveLength(nodes);
});
