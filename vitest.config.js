import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{tests,examples}/**/*.test.{ts,js}"],
    // By default a core is left free, which on two cores doubles the time.
    maxWorkers: "100%",
    globalSetup: "tests/support/bundle.ts",
    // Many tests start processes, which is slow on a busy machine. No test measures time.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
