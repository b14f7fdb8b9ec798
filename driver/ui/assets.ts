/** The browser's files, which scripts/build.mjs makes from the folder `pages`. */
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { packageRoot } from '../../common/installation.ts';

export interface Asset {
  contentType: string;
  read(): Promise<Buffer>;
}

const asset = (name: string, type: string): Asset => ({
  contentType: `${type}; charset=utf-8`,
  read: () => readFile(join(packageRoot, 'dist', 'ui', name)),
});

/** By the path of the URL. They name one another, and the API, by relative URLs. */
export const ASSETS: Record<string, Asset> = {
  '/': asset('index.html', 'text/html'),
  '/main.js': asset('main.js', 'text/javascript'),
  '/main.css': asset('main.css', 'text/css'),
  '/icon.svg': asset('icon.svg', 'image/svg+xml'),
};
