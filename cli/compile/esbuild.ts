import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as Esbuild from 'esbuild';
import { packageRoot } from '../../common/installation.ts';

/** `require` skips the scan of esbuild's source that `import` would make to list its exports. */
export function esbuild(): typeof Esbuild {
  return createRequire(import.meta.url)('esbuild') as typeof Esbuild;
}

/** Resolves packages as Node does, and then among those installed with Kindling, as in the image. */
export const NODE_BUILD = {
  bundle: true,
  write: false,
  platform: 'node',
  target: 'node20',
  mainFields: ['main'],
  conditions: [],
  nodePaths: [join(packageRoot, 'node_modules')],
  keepNames: true,
  logLevel: 'silent',
} satisfies Esbuild.BuildOptions;

export function errorsOf(failure: unknown): Esbuild.Message[] {
  const { errors } = failure as Partial<Esbuild.BuildFailure>;
  if (!errors?.length) throw failure;
  return errors;
}
