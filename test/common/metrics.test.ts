import * as client from 'prom-client';
import { expect, test } from 'vitest';
import { by, counter, Histogram, exposition } from '../../common/metrics/family.ts';

test("metrics are written as Prometheus's client writes them", async () => {
  const registers = [new client.Registry()];
  const buckets = [0.005, 1];
  const bytes = new client.Counter({
    name: 'bytes_total',
    help: 'B.',
    labelNames: ['from'],
    registers,
  });
  const seconds = new client.Histogram({ name: 'seconds', help: 'S.', buckets, registers });
  const histogram = new Histogram(buckets);
  bytes.inc({ from: 'near' }, 2 ** 53);
  bytes.inc({ from: 'far' }, 1e-7);
  for (const value of [0, 0.005, 0.5, 7]) {
    seconds.observe(value);
    histogram.observe(value);
  }
  const text = exposition([
    counter('bytes_total', 'B.', by('from', { near: 2 ** 53, far: 1e-7 })),
    histogram.family('seconds', 'S.'),
  ]);
  expect(text).toBe((await registers[0]!.metrics()).replace('\n\n', '\n'));
});
