import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';
import { alias } from '../../vitest.config.ts';

export default defineConfig({
  root: resolve(import.meta.dirname, '../..'),
  resolve: { alias },
  test: {
    include: ['test/cluster/**/*.test.ts'],
    // The files share one cluster, and with it the CRDs and the machine's cores.
    fileParallelism: false,
    testTimeout: 300_000,
    hookTimeout: 300_000,
    globalSetup: 'test/support/build-first.ts',
    env: {
      AWS_EC2_METADATA_DISABLED: 'true',
      AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
    },
  },
});
