// Stores a data folder of each engine, as this release leaves it after `kill -9`, for every later release to finish.
// Run it once for a release: node --conditions=@stepwell/source tests/upgrade/make-folders.ts
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { engines, repository, startTestServer } from "../harness/index.ts";
import { storedRuns } from "./runs.ts";

const { version } = JSON.parse(readFileSync(join(repository, "package.json"), "utf8"));
const folders = join(import.meta.dirname, "folders");
mkdirSync(folders, { recursive: true });

await Promise.all(
  engines.map(async (engine) => {
    const server = await startTestServer({ engine });
    const tenant = await server.createTenant();
    await tenant.call("PATCH", "/api/environment", { retention: "3650 days" });
    await tenant.post("/api/variables", { variables: { GREETING: "hello" } });
    await tenant.deploy(new URL("./workflows.fixture.ts", import.meta.url));

    const frozenUntil = Date.now() + 30_000;
    for (const [runId, workflowId, status] of storedRuns) {
      await tenant.trigger(workflowId, { frozenUntil }, { runId });
      if (status === "cancelled") await tenant.post(`/api/runs/${runId}/cancel`);
      await tenant.reaches(runId, status);
    }
    await tenant.reaches("working", (run) => run.steps.started === 2);
    await server.kill();
    if (Date.now() > frozenUntil) throw new Error("The runs moved on before they were stored. Try again.");

    const root = dirname(server.data);
    const { environment, key, signingSecret } = tenant;
    writeFileSync(
      join(root, "tenant.json"),
      JSON.stringify({ tenant: tenant.tenant, environment, key, signingSecret }),
    );
    execFileSync("tar", ["-czf", join(folders, `${version}-${engine}.tar.gz`), "-C", root, "data", "tenant.json"]);
    await server.close();
    await sleep(frozenUntil - Date.now());
  }),
);
