import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';
import { alias } from '../../vitest.config.ts';

export default defineConfig({
  root: resolve(import.meta.dirname, '../..'),
  resolve: { alias },
  test: {
    include: ['test/postgres/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    globalSetup: 'test/support/build-first.ts',
    env: { AWS_EC2_METADATA_DISABLED: 'true' },
  },
});
