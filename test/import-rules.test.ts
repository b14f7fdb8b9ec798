import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, test } from 'vitest';

const root = dirname(import.meta.dirname);

/** What `kindling`, `kindling/functions` and `kindling/types` export. */
const PUBLIC_API = [
  'driver/index.ts',
  'driver/sql/api/functions/index.ts',
  'driver/sql/api/types/index.ts',
];

/** The linter forbids cycles; this holds the arrows from a folder to other folders and files. */
const MAY_IMPORT = {
  common: [],
  executor: ['common'],
  driver: ['common'],
  operator: ['common'],
  cli: ['common', 'driver', 'executor', 'operator'],
  'driver/scheduler': ['common'],
  'driver/graph': ['common', ...PUBLIC_API],
  'driver/ml': ['common', ...PUBLIC_API],
};

test.each(Object.entries(MAY_IMPORT))('%s imports only itself and %j', (folder, others) => {
  const files = readdirSync(join(root, folder), { recursive: true }).filter((file) =>
    /\.tsx?$/.test(file),
  );
  const strays = files.flatMap((file) => {
    const path = join(root, folder, file);
    return [...readFileSync(path, 'utf8').matchAll(/(?:from |import ?\(?)'(\.[^']*\.tsx?)'/g)]
      .map(([, specifier]) => relative(root, join(dirname(path), specifier)))
      .filter(
        (target) =>
          ![folder, ...others].some((allowed) => (target + sep).startsWith(allowed + sep)),
      )
      .map((target) => `${file} imports ${target}`);
  });
  expect(files).not.toEqual([]);
  expect(strays).toEqual([]);
});
