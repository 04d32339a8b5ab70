import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

const conditions = ["@stepwell/source", "node"];

/** Files that take minutes start first, so that none of them is left to run alone at the end. */
const LONG = /tests\/(install\/packages|cloudflare\/scenarios|containers\/|language\/language|runner\/fleets)/;

class LongFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number =>
      LONG.test(moduleId) ? 0 : moduleId.includes("/tests/") ? 1 : 2;
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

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
    sequence: { sequencer: LongFirst },
  },
});
