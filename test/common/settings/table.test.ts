import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkSettings, settingsTable } from '../../../common/settings/table.ts';
import { SETTINGS_PAGE, settingsPage } from '../../../scripts/settings-page.ts';

test('the settings page is current (npm run generate:settings)', async () => {
  expect(readFileSync(SETTINGS_PAGE, 'utf8')).toBe(await settingsPage());
});

test('every default is a valid value', () => {
  for (const setting of Object.values(settingsTable).flat()) {
    expect(setting.read({}) === undefined, setting.key).toBe(setting.default === undefined);
  }
});

test('keys that do nothing get one warning for each kind', () => {
  const keys = [
    'spark.serializer',
    'spark.driver.extraJavaOptions',
    'spark.kindling.typo',
    'my.own.key',
  ];
  expect(checkSettings(Object.fromEntries(keys.map((key) => [key, 'x'])))).toEqual([
    'These settings apply only to the JVM, and are ignored: spark.serializer, spark.driver.extraJavaOptions.',
    'These settings are unknown, and are ignored: spark.kindling.typo.',
  ]);
});
