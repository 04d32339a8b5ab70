// The end-to-end scenarios of the one-machine home, unchanged, against the Cloudflare Worker.
import { beforeEach, describe, vi } from "vitest";

vi.mock("../harness/index.ts", async (original) => ({
  ...(await original<object>()),
  engines: ["workerd"],
  startTestServer: (await import("./home/index.ts")).startCloudflare,
}));

const files = ["platform/main-path"];

/** Scenarios that reach into the data folder of one machine, and where the Worker's own version of each is. */
const elsewhere: Array<[RegExp, string]> = [
  [/refuses a stored bundle changed by one byte/, "The bundle is a file there. The check is the runner's own."],
];

beforeEach(({ task, skip }) => {
  const [, reason] = elsewhere.find(([name]) => name.test(task.name)) ?? [];
  if (reason) skip(reason);
});

for (const file of files) describe(file, async () => void (await import(/* @vite-ignore */ `../${file}.test.ts`)));
