import { once } from 'node:events';
import { createServer, get } from 'node:http';
import type { AddressInfo } from 'node:net';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { browserForFile, column, panel, rowsOf, shown } from './support/browser.ts';
import { serveStage } from './support/synthetic.ts';

const STRAGGLER = 61_234;

const open = await browserForFile();
const server = await serveStage(100_000, (partition) =>
  partition === STRAGGLER
    ? { runTime: 240_000, remoteShuffleReadBytes: 3 * 2 ** 30, spilledBytes: 2 ** 30 }
    : { runTime: 40 + ((partition * 37) % 90), remoteShuffleReadBytes: 2 ** 20 + partition },
);
afterAll(() => server.close());
const stageUrl = `${server.url}/#/app/big/stages/0/0`;

test('leads from the first page to the one slow task among 100,000', async () => {
  const page = await open(server.url);
  await shown(panel(page, 'Findings')).toContain('Stage 0 spilled 1 GiB');
  await page.getByRole('link', { name: 'Stage 0 is skewed' }).click();

  await shown(rowsOf(panel(page, 'Tasks')).first()).toMatch(/^61234\s.*4 min 0 s.*3 GiB/s);
  await page.locator('.bars.warning').hover({ force: true });
  await shown(page.getByRole('tooltip')).toContain('Task 61234');
  const histograms = page.locator('.histogram strong');
  expect(await histograms.allInnerTexts()).toEqual(['Duration', 'Shuffle read', 'Spill']);
});

test('keeps the page and its downloads small', async () => {
  const page = await open(stageUrl);
  await page.locator('.bars.good').waitFor();
  await rowsOf(panel(page, 'Tasks')).first().waitFor();

  expect(await page.locator('*').count()).toBeLessThan(2000);
  const sizes = await page.evaluate(() =>
    performance.getEntriesByType('resource').map((entry) => entry.toJSON().decodedBodySize),
  );
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(1.5 * 2 ** 20);
});

test('sorts, pages and filters the tasks from the keyboard', async () => {
  const page = await open(stageUrl);
  const tasks = panel(page, 'Tasks');
  const press = (name: string) => tasks.getByRole('button', { name, exact: true }).press('Enter');
  const firstPartition = () => expect.poll(async () => (await column(tasks, 'Partition'))[0]);

  await press('Partition');
  await firstPartition().toBe('99999');
  await page.keyboard.press('Enter');
  await firstPartition().toBe('0');
  await press('Next');
  await firstPartition().toBe('50');
  await page.keyboard.press('Enter');
  await firstPartition().toBe('100');
  await press('Last');
  await firstPartition().toBe('99950');
  await shown(tasks).toContain('99,951–100,000 of 100,000');
  await press('Failed');
  await shown(tasks).toContain('There are no such tasks.');
});

test('zooms the timeline until single tasks show', async () => {
  const page = await open(stageUrl);
  const chart = page.locator('.timeline svg');
  await chart.scrollIntoViewIfNeeded();
  const { x, y } = (await chart.boundingBox())!;
  const pointAt = (offset: number) => page.mouse.move(x + offset, y + 10);
  await pointAt(200);
  await shown(page.getByRole('tooltip')).toMatch(/^\d+ tasks/);

  await page.mouse.down();
  await pointAt(210);
  await page.mouse.up();
  await shown(page.getByRole('tooltip')).toMatch(/^Task \d+, partition/);

  await page.getByRole('button', { name: 'Show all' }).press('Enter');
  await expect.poll(() => chart.textContent()).toContain('0 min');
});

test('follows a dark theme, and fits a narrow window', async () => {
  const page = await open(stageUrl, { colorScheme: 'dark', viewport: { width: 375, height: 700 } });
  await page.locator('.bars.good').waitFor();
  await rowsOf(panel(page, 'Tasks')).first().waitFor();
  const brightness = async () => {
    const colour = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    return Number(/\d+/.exec(colour));
  };

  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  expect(await brightness()).toBeLessThan(50);
  await page.emulateMedia({ colorScheme: 'light' });
  expect(await brightness()).toBeGreaterThan(200);
});

test('works below the prefix of a proxy', async () => {
  const proxy = createServer((request, response) => {
    get(server.url + request.url!.replace('/team/spark', ''), (answer) => {
      answer.pipe(response.writeHead(answer.statusCode!, answer.headers));
    });
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());

  const page = await open(`http://127.0.0.1:${(proxy.address() as AddressInfo).port}/team/spark/`);
  await page.getByRole('link', { name: 'count at big.ts' }).click();
  await shown(panel(page, 'Stage graph')).toContain('100,000 / 100,000');
});

test.each([
  ['big/jobs/7', 'unknown job: 7'],
  ['big/stages/0/x', 'attemptId'],
  ['big/nothing', 'There is no such page'],
  ['%E0%A4/jobs', '%E0%A4'],
])('explains the wrong address %s', async (path, explanation) => {
  const page = await open(`${server.url}/#/app/${path}`);
  await shown(page.getByRole('main')).toContain(explanation);
});
