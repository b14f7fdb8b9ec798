import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { contextForTest } from '../support/context.ts';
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

const open = await browserForFile();

async function openDriver(settings = {}) {
  const { sc, folder } = contextForTest('local[2]', {
    'spark.ui.enabled': true,
    'spark.ui.port': 0,
    ...settings,
  });
  const page = await open((await sc.uiWebUrl)!, { viewport: { width: 1200, height: 500 } });
  return { sc, folder, page };
}

test('follows a running job without disturbing its reader', async () => {
  const { sc, folder, page } = await openDriver();
  await shown(panel(page, 'Jobs')).toContain('No job has started.');
  const gate = join(folder, 'gate');
  const counting = sc
    .range(0, 20, 1, 20)
    .mapPartitions(async function* (numbers) {
      for await (const number of numbers) {
        while (number >= 12 && !existsSync(gate)) await sleep(20);
        yield number;
      }
    })
    .count();

  await shown(rowsOf(panel(page, 'Jobs'))).toMatch(/Running\s+12 \/ 20/);
  await page.getByRole('link', { name: 'count at' }).click();
  await panel(page, 'Stage graph').getByRole('link').click();
  await page.locator('.bars.running').waitFor();

  const tasks = panel(page, 'Tasks');
  await tasks.getByRole('button', { name: 'Partition' }).press('Enter');
  await expect.poll(async () => (await column(tasks, 'Partition'))[0]).toBe('13');
  await page.evaluate(() =>
    getSelection()!.selectAllChildren(document.querySelector('.subtitle')!),
  );
  const reading = () =>
    page.evaluate(() => ({
      isScrolled: scrollY > 0,
      focus: document.activeElement!.textContent,
      selection: String(getSelection()),
    }));
  const before = await reading();
  expect(before).toEqual({
    isScrolled: true,
    focus: 'Partition',
    selection: expect.stringContaining('count at'),
  });

  writeFileSync(gate, '');
  await counting;
  await expect.poll(() => column(tasks, 'Status')).toEqual(new Array(20).fill('Succeeded'));
  await page.locator('.bars.running').waitFor({ state: 'detached' });
  expect(await reading()).toEqual(before);
});

test('says that the driver has gone, and keeps what it showed', async () => {
  const { sc, page } = await openDriver();
  await sc.range(0, 4, 1, 4).count();
  await shown(panel(page, 'Jobs')).toContain('4 / 4');
  await openTab(page, 'Executors');
  await rowsOf(page.getByRole('main')).waitFor();

  await sc.stop();
  await shown(page.getByRole('status')).toContain('The driver has gone.');
  await page.goBack();
  await shown(panel(page, 'Jobs')).toContain('4 / 4');
});

test('says that the driver is busy for as long as it does not answer', async () => {
  const { page } = await openDriver();
  await panel(page, 'Jobs').waitFor();
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route('**/overview', (route) => released.then(() => route.continue()));

  await shown(page.getByRole('status')).toContain('The driver is slow to answer.');
  release();
  await shown(page.getByRole('status')).toBe('');
});

test('shows markup in names, settings and errors as text', async () => {
  const { sc, page } = await openDriver({ 'spark.app.name': MARKUP, 'spark.mine': MARKUP });
  const words = sc.parallelize([MARKUP], 1).setName(MARKUP).cache();
  await words.count();
  sc.setJobGroup(MARKUP, MARKUP);
  const failing = words.foreach((word) => {
    throw new Error(word);
  });
  await expect(failing).rejects.toThrow(MARKUP);

  await shown(panel(page, 'Failure')).toContain(MARKUP);
  await expectMarkupAsText(page);
  await page.getByRole('link', { name: 'Job 1 failed' }).click();
  await shown(panel(page, 'Stage graph')).toContain(MARKUP);
  await expectMarkupAsText(page);
  await panel(page, 'Stage graph').getByRole('link').click();
  await shown(panel(page, 'Tasks')).toContain(MARKUP);
  await expectMarkupAsText(page);
  for (const tab of ['Stages', 'Cached data', 'Settings']) {
    await openTab(page, tab);
    await page.getByRole('heading', { name: tab, level: 1 }).waitFor();
    await expectMarkupAsText(page);
  }
});
