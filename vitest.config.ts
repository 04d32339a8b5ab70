import { defineConfig } from "vitest/config";

const conditions = ["@stepwell/source", "node"];

export default defineConfig({
  ssr: { resolve: { conditions } },
  test: {
    include: ["**/*.test.{ts,tsx}"],
    exclude: ["**/node_modules/**", "**/dist/**"],
    // Tests wait for conditions, so these only bound a hang. Many of them mostly wait on child processes.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000, interval: 25 } },
    maxWorkers: 3,
  },
});
