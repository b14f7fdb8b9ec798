/** The browser's files, which scripts/build.mjs makes from the folder `pages`. */
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { packageRoot } from '../../common/installation.ts';
import type { Reply } from './route-table.ts';

const asset = (name: string, contentType: string) => async (): Promise<Reply> => ({
  contentType,
  body: await readFile(join(packageRoot, 'dist', 'ui', name)),
});

/** By the path of the URL. They name one another, and the API, by relative URLs. */
export const ASSETS = {
  '/': asset('index.html', 'text/html'),
  '/main.js': asset('main.js', 'text/javascript'),
  '/main.css': asset('main.css', 'text/css'),
  '/icon.svg': asset('icon.svg', 'image/svg+xml'),
};
