import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  root: resolve(import.meta.dirname, '../..'),
  test: {
    include: ['test/cluster/**/*.test.ts'],
    // The files share one cluster, and with it the CRDs and the machine's cores.
    fileParallelism: false,
    testTimeout: 300_000,
    hookTimeout: 300_000,
    env: {
      AWS_EC2_METADATA_DISABLED: 'true',
      AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
    },
  },
});
