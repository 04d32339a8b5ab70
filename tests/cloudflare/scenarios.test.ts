// The end-to-end scenarios of the one-machine home, unchanged, against the Cloudflare Worker.
import { afterAll, beforeEach, describe, expect, vi } from "vitest";

const started = vi.hoisted(() => ({ workers: 0 }));

vi.mock("../harness/index.ts", async (original) => {
  const { startCloudflare } = await import("./home/index.ts");
  const startTestServer: typeof startCloudflare = (options) => {
    started.workers++;
    return startCloudflare(options);
  };
  const only = ["workerd"];
  return {
    ...(await original<object>()),
    engines: only,
    homes: only,
    startTestServer,
    startHome: () => startTestServer(),
  };
});

const files = [
  "platform/main-path",
  "language/language",
  "flow/flow",
  "endpoints/endpoints",
  "queries/runs",
  "queries/feeds",
];

// These mostly wait, or make a tenant, and so a runner, for each test.
if (process.env.ALL_SCENARIOS) {
  files.push(
    "access/tenancy",
    "access/deployments",
    "flow/schedules",
    "language/replay",
    "queries/upkeep",
    "cli/safe-deploys",
  );
}

/** Scenarios that count on the files or processes of one machine, and where the Worker's own version of each is. */
const elsewhere: Array<[RegExp, string]> = [
  [/refuses a stored bundle changed by one byte/, "Its bundle is a file. See platform.test.ts."],
  [/deleting a tenant removes its data/, "Its bundles are files. See platform.test.ts."],
  [
    /sleeps and waits gets its answer, across a restart/,
    "It kills workerd, which here also holds the caller's connection.",
  ],
];

beforeEach(({ task, skip }) => {
  const [, reason] = elsewhere.find(([name]) => name.test(task.name)) ?? [];
  if (reason) skip(reason);
});

for (const file of files) {
  describe(file, async () => {
    afterAll(() => {
      expect(started.workers, `${file} got its server in a way that the mock above misses`).toBeGreaterThan(0);
      started.workers = 0;
    });
    await import(/* @vite-ignore */ `../${file}.test.ts`);
  });
}
