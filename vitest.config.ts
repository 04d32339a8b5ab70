import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

const root = import.meta.dirname;
const SLOW = "**/*.slow.test.ts";
const exclude = ["**/node_modules/**", "**/dist/**"];

/** The files that repeat their tests in each home: those that import the harness's `engines` or `homes`. */
const inEachHome = globSync("tests/**/*.test.ts", { cwd: root, exclude: [...exclude, SLOW] }).filter((file) =>
  /^import \{[^}]*\b(engines|homes)\b/m.test(readFileSync(join(root, file), "utf8")),
);

/** The longest files start first, so that none is left to run alone at the end. Unit tests fill the last gaps. */
const LONG = /tests\/(install\/packages|cloudflare\/scenarios|containers\/|language\/|flow\/flow|runner\/fleets)/;

class LongFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number =>
      LONG.test(moduleId) ? 0 : moduleId.includes("/tests/") ? 1 : 2;
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  ssr: { resolve: { conditions: ["@stepwell/source", "node"] } },
  test: {
    // `npm test` runs the project "quick", and `npm run test:slow` runs the others.
    projects: [
      {
        extends: true,
        test: { name: "quick", include: ["**/*.test.{ts,tsx}"], exclude: [SLOW], env: { TEST_HOMES: "sqlite" } },
      },
      { extends: true, test: { name: "other-homes", include: inEachHome, env: { TEST_HOMES: "workerd,browser" } } },
      { extends: true, test: { name: "slow", include: [SLOW] } },
    ],
    exclude,
    globalSetup: "tests/harness/global-setup.ts",
    // Tests wait for conditions, so these only bound a hang.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000, interval: 25 } },
    // More workers than cores, because end-to-end tests spend much of their time waiting for timers.
    maxWorkers: 4,
    sequence: { sequencer: LongFirst },
  },
});
