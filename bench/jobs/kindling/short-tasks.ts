// Runs a job of many short tasks, while its UI and its metrics are read once a second.
import { benchmark, partitions } from './harness.ts';

const NUMBERS_PER_TASK = 10_000;

await benchmark(async (sc) => {
  const routes = [`api/v1/applications/${sc.applicationId}/stages`, 'metrics'];
  const url = await sc.uiWebUrl;
  const read = async (route: string) => {
    const response = await fetch(`${url}/${route}`);
    if (!response.ok) throw new Error(`/${route} answered with ${response.status}.`);
    await response.arrayBuffer();
  };
  const watching = url ? setInterval(() => routes.forEach(read), 1000) : undefined;
  const total = await sc
    .range(0, partitions * NUMBERS_PER_TASK, 1, partitions)
    .map(Math.sqrt)
    .count();
  clearInterval(watching);
  return [total];
});
