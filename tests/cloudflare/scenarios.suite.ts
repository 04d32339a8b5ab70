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
    allEngines: only,
    engines: only,
    homes: only,
    startTestServer,
    startHome: () => startTestServer(),
  };
});

/** Scenarios that count on the files or processes of one machine, and where the Worker's own version of each is. */
const elsewhere: Array<[RegExp, string]> = [
  [/refuses a stored bundle changed by one byte/, "Its bundle is a file. See platform.slow.test.ts."],
  [/deleting a tenant removes its data/, "Its bundles are files. See platform.slow.test.ts."],
  [
    /sleeps and waits gets its answer, across a restart/,
    "It kills workerd, which here also holds the caller's connection.",
  ],
];

/** Runs end-to-end test files of the one-machine home, unchanged, against the Cloudflare Worker. */
export function describeOnCloudflare(files: string[]) {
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
}
