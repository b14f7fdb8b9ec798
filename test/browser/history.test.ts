import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { entryPoint } from '../../common/installation.ts';
import {
  browserForFile,
  column,
  expectMarkupAsText,
  MARKUP,
  openTab,
  panel,
  rowsOf,
  shown,
} from './support/browser.ts';

const folder = mkdtempSync(join(tmpdir(), 'kindling-test-'));
const logs = join(folder, 'logs');
mkdirSync(logs);

const kindling = (...args: string[]) =>
  spawn(process.execPath, [entryPoint('cli'), ...args], { stdio: ['ignore', 'pipe', 'inherit'] });

function submit(fixture: string, ...args: string[]) {
  const settings = [
    `spark.eventLog.dir=${logs}`,
    `spark.local.dir=${join(folder, 'local')}`,
    'spark.kindling.eventLog.heartbeatInterval=500ms',
    'spark.log.level=error',
    'spark.ui.enabled=false',
    'spark.my.password=hunter2',
  ];
  const flags = ['--master', 'local[2]', ...settings.flatMap((each) => ['--conf', each])];
  return kindling('submit', ...flags, join(import.meta.dirname, 'fixtures', fixture), ...args);
}

const open = await browserForFile();
await once(submit('orders.ts', MARKUP), 'exit');
const server = kindling('history', logs, '--port', '0');
afterAll(() => {
  server.kill();
  rmSync(folder, { recursive: true, force: true });
});
const [url] = /http:\S+/.exec(String(await once(server.stdout, 'data')))!;

async function openApplication(name: string) {
  const page = await open(url);
  await panel(page, 'Applications').getByRole('link', { name }).click();
  return page;
}

test('lists the applications, and filters them', async () => {
  const page = await open(url);
  await expectMarkupAsText(page);
  await shown(rowsOf(panel(page, 'Applications'))).toContain('Ended');
  await page.getByRole('searchbox').fill('invoices');
  await shown(panel(page, 'Applications')).toContain('No application matches.');
});

test('opens with the error and the line that threw it', async () => {
  const page = await openApplication('orders');
  const failure = panel(page, 'Failure');
  await shown(failure).toContain(`RangeError: No price for ${MARKUP}`);
  await shown(failure.locator('figcaption')).toMatch(/orders\.ts:21:25$/);
  await shown(failure.locator('code')).toMatch(/^if \(id === 600\) throw new RangeError/);
  await shown(failure.locator('mark')).toBe('new');
  await expectMarkupAsText(page);
});

test("draws a job's stages in their order, and leads to their tasks", async () => {
  const page = await openApplication('orders');
  await rowsOf(panel(page, 'Jobs')).last().getByRole('link').press('Enter');
  const cards = panel(page, 'Stage graph').getByRole('link');
  await shown(cards.first()).toContain('orders (cached) → map');
  await shown(cards.last()).toContain('3 / 3');
  const [first, last] = [await cards.first().boundingBox(), await cards.last().boundingBox()];
  expect(first!.x + first!.width).toBeLessThan(last!.x);
  expect(await page.locator('.graph path').count()).toBe(1);

  await cards.first().press('Enter');
  const partitions = async () => (await column(panel(page, 'Tasks'), 'Partition')).sort();
  await expect.poll(partitions).toEqual(['0', '1', '2', '3']);
  await shown(panel(page, 'Distribution over tasks')).toContain('Shuffle write');
});

test('shows the plan of a query, with the rows and time of each fragment', async () => {
  const page = await openApplication('orders');
  await openTab(page, 'SQL');
  await page.getByRole('link', { name: 'collect at' }).click();
  await shown(panel(page, 'Statement')).toContain('count(*) AS orders');
  await shown(page.locator('.plan').first()).toMatch(/Aggregate.*Filter.*Range/s);
  await expectMarkupAsText(page);

  await panel(page, 'Fragment graph').getByRole('button').last().press('Enter');
  await shown(page.locator('.fragment:focus')).toMatch(/Duration\s+[\d.]+ m?s\s+Rows out\s+7\s/);
});

test('shows executors, cached data and settings without secrets', async () => {
  const page = await openApplication('orders');
  await openTab(page, 'Executors');
  await shown(panel(page, 'Active and removed')).toContain('2 cores');

  await openTab(page, 'Cached data');
  await panel(page, 'RDDs and DataFrames').getByRole('link', { name: 'orders' }).click();
  await expect.poll(() => rowsOf(panel(page, 'Partitions')).count()).toBe(4);

  await openTab(page, 'Settings');
  await page.getByRole('searchbox').fill('password');
  await shown(rowsOf(panel(page, 'Application'))).toMatch(/^spark\.my\.password\s.*redacted/);
});

test('shows how far a killed driver got', async () => {
  const driver = submit('stuck.ts');
  onTestFinished(() => void driver.kill('SIGKILL'));
  const page = await openApplication('stuck');
  await shown(panel(page, 'Jobs')).toContain('3 / 4');
  driver.kill('SIGKILL');
  await once(driver, 'exit');

  const reloaded = async () => {
    await page.reload();
    return page.getByRole('status').getByRole('paragraph').textContent();
  };
  await expect.poll(reloaded).toContain('The driver was lost.');
  await shown(panel(page, 'Jobs')).toMatch(/Unfinished\s+3 \/ 4/);
});
