import { defineConfig } from "vitest/config";
import { settingsFor } from "./properties/campaign/executors/v8-settings.ts";

/** A file that replaces a module needs modules of its own. The others share theirs, which V8 has compiled already. */
const MOCKING = ["tests/laws/parser-faults.test.ts"];

const COMMON = {
  execArgv: [...settingsFor(process.versions.v8), "--max-semi-space-size=32"],
  // Many tests start processes, which is slow on a busy machine. No test measures time.
  testTimeout: 120_000,
  hookTimeout: 120_000,
};

export default defineConfig({
  test: {
    // By default a core is left free, which on two cores doubles the time.
    maxWorkers: "100%",
    globalSetup: "tests/support/bundle.ts",
    projects: [
      {
        test: {
          ...COMMON,
          name: "shared",
          include: ["{tests,examples}/**/*.test.{ts,js}"],
          exclude: ["**/node_modules/**", ...MOCKING],
          isolate: false,
          setupFiles: "tests/support/fresh-engine.ts",
        },
      },
      { test: { ...COMMON, name: "isolated", include: MOCKING } },
    ],
  },
});
