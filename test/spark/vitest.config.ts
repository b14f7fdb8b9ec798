import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';
import { alias } from '../../vitest.config.ts';

export default defineConfig({
  root: resolve(import.meta.dirname, '../..'),
  resolve: { alias },
  test: {
    include: ['test/spark/**/*.test.ts'],
    // Each file starts a JVM, and the first may have to install Spark.
    fileParallelism: false,
    testTimeout: 300_000,
    hookTimeout: 1_800_000,
    globalSetup: 'test/support/build-first.ts',
    env: { AWS_EC2_METADATA_DISABLED: 'true' },
  },
});
