import { defineConfig } from 'vitest/config';

/** These need Chromium, nats-server, mosquitto, gpsd, Python or minutes, so each runs only with its `--mode`. */
const SEPARATE_SUITES = ['browser', 'cluster', 'mqtt', 'tools', 'yardstick'];
const testsOf = (suite: string): string => `test/${suite}/**/*.test.ts`;

export default defineConfig(({ mode }) => ({
  test: {
    ...(SEPARATE_SUITES.includes(mode)
      ? { include: [testsOf(mode)], fileParallelism: false }
      : { include: ['test/**/*.test.ts'], exclude: SEPARATE_SUITES.map(testsOf) }),
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
}));
