import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/announce.ts'],
    maxWorkers: Math.min(6, Math.max(2, availableParallelism())),
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
