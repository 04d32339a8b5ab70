import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { startTestServer, TestTenant, temporaryFolder, until } from "../harness/index.ts";
import { storedRuns } from "./runs.ts";

const folders = join(import.meta.dirname, "folders");

test.concurrent.for(readdirSync(folders))("the runs stored in %s finish", async (name, { expect, onTestFinished }) => {
  const root = temporaryFolder();
  execFileSync("tar", ["-xzf", join(folders, name), "-C", root, "--no-same-owner"]);
  const engine = name.includes("workerd") ? "workerd" : "sqlite";
  const server = await startTestServer({ engine, data: join(root, "data") });
  onTestFinished(() => server.close());
  const tenant = new TestTenant(server.url, JSON.parse(readFileSync(join(root, "tenant.json"), "utf8")));

  await tenant.post("/api/runs/signalled/signals", { name: "go", payload: "signal" });
  await tenant.post("/api/events", { eventType: "go", payload: "event" });
  const { waitingOn } = await tenant.get("/api/runs/tokened");
  await tenant.post(`/api/runs/tokened/tokens/${waitingOn.tokenId}`, { payload: "token" });

  // The index is asked first, as reading a run would wake it. The parent's child is the one more.
  const ended = "/api/runs?status=completed&status=failed&status=cancelled";
  await until(async () => (await tenant.get(ended)).runs.length === storedRuns.length + 1);
  for (const [runId, , , ending] of storedRuns) expect(await tenant.ended(runId), runId).toMatchObject(ending);

  // The stored bundle, variables and journals also serve new runs.
  const resumed = await tenant.post("/api/runs/broken/resume");
  expect(await tenant.ended(resumed.id)).toMatchObject({ output: "then" });
  expect(await tenant.run("done", {})).toMatchObject(storedRuns[0][3]);
});
