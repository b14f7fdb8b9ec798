import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, test } from 'vitest';

const root = dirname(import.meta.dirname);

/** The linter forbids cycles; this holds the arrows between folders. */
const MAY_IMPORT = {
  common: [],
  executor: ['common'],
  driver: ['common'],
  operator: ['common'],
  cli: ['common', 'driver', 'executor', 'operator'],
  'driver/scheduler': ['common'],
};

test.each(Object.entries(MAY_IMPORT))('%s imports only itself and %j', (folder, others) => {
  const files = readdirSync(join(root, folder), { recursive: true }).filter((file) =>
    /\.tsx?$/.test(file),
  );
  const strays = files.flatMap((file) => {
    const path = join(root, folder, file);
    return [...readFileSync(path, 'utf8').matchAll(/(?:from |import ?\(?)'(\.[^']*\.tsx?)'/g)]
      .map(([, specifier]) => relative(root, join(dirname(path), specifier)))
      .filter((target) => ![folder, ...others].some((allowed) => target.startsWith(allowed + sep)))
      .map((target) => `${file} imports ${target}`);
  });
  expect(files).not.toEqual([]);
  expect(strays).toEqual([]);
});
