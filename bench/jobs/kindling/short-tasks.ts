// Runs a job of many short tasks. With the argument `read`, its UI and metrics are read each second.
import { get } from 'node:http';
import { benchmark, inputs, partitions } from './harness.ts';

const NUMBERS_PER_TASK = 10_000;

function read(url: string): void {
  get(url, (response) => {
    if (response.statusCode !== 200) throw new Error(`${url} answered ${response.statusCode}.`);
    response.resume();
  });
}

await benchmark(async (sc) => {
  const root = await sc.uiWebUrl;
  const pages = [`${root}/api/v1/applications/${sc.applicationId}/stages`, `${root}/metrics`];
  const reading = inputs.includes('read')
    ? setInterval(() => pages.forEach(read), 1000)
    : undefined;
  const numbers = sc.range(0, partitions * NUMBERS_PER_TASK, 1, partitions);
  const count = await numbers.map(Math.sqrt).count();
  clearInterval(reading);
  return [count];
});
