import { cpSync, readdirSync, rmSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { cli, startLedger, startTestServer, TestTenant, temporaryFolder, until } from "../harness/index.ts";

const fixture = new URL("./workflows.fixture.ts", import.meta.url);
const folder = temporaryFolder();
afterAll(() => rmSync(folder, { recursive: true }));

const backUp = (data: string, to: string) => cli(["backup", join(folder, to), "--data", data]);
const restore = (from: string, to: string) => cli(["restore", join(folder, from), "--data", join(folder, to)]);

async function serve(options: Parameters<typeof startTestServer>[0]) {
  const server = await startTestServer(options);
  onTestFinished(() => server.close());
  return server;
}

test("a busy sqlite server is backed up, and comes back with its runs in flight and its index true", async () => {
  const ledger = await startLedger();
  onTestFinished(() => void ledger.close());
  const server = await serve({ engine: "sqlite" });
  const tenant = await server.createTenant();
  await tenant.deploy(fixture);
  const waiting = await tenant.trigger("approval");
  const release = ledger.hold("held:b");
  const working = await tenant.trigger("chain", { ledger: ledger.url, tag: "held" });
  await ledger.reached("held:b");

  const sent: string[] = [];
  let busy = true;
  const load = Array.from({ length: 4 }, async () => {
    while (busy) await tenant.run("count", { steps: 3 }, { runId: sent[sent.push(`load-${sent.length}`) - 1] });
  });
  await until(() => sent.length > 20);
  const acknowledged = sent.length - load.length;
  expect(await backUp(server.data, "backup")).toMatchObject({ code: 0 });
  busy = false;
  await Promise.all(load);
  await server.kill();
  release();

  expect(await restore("backup", "restored")).toMatchObject({ code: 0, stderr: "" });
  expect(readdirSync(join(folder, "restored")).filter((name) => name.includes(".db-"))).toEqual([]);
  const again = new TestTenant((await serve({ data: join(folder, "restored") })).url, tenant);
  await again.post(`/api/runs/${waiting.id}/signals`, { name: "decision", payload: "yes" });
  expect(await again.ended(waiting.id)).toMatchObject({ output: "yes" });
  expect(await again.ended(working.id)).toMatchObject({ output: "a1 b1 c1" });
  expect(ledger.count("held:a")).toBe(1);

  const kept: string[] = [];
  for (const id of sent) if ((await again.request("GET", `/api/runs/${id}`)).status === 200) kept.push(id);
  expect(kept.length).toBeGreaterThanOrEqual(acknowledged);
  const listed = async () => {
    const ids: string[] = [];
    for (let query = ""; ; ) {
      const { runs, nextCursor } = await again.get(`/api/runs?workflowId=count&limit=1000${query}`);
      ids.push(...runs.map((run: any) => `${run.id} ${run.status}`));
      if (!nextCursor) return ids.sort();
      query = `&cursor=${encodeURIComponent(nextCursor)}`;
    }
  };
  await expect.poll(listed).toEqual(kept.map((id) => `${id} completed`).sort());

  expect((await backUp(server.data, "backup")).stderr).toMatch(/is not empty/);
  expect((await restore("backup", "restored")).stderr).toMatch(/is not empty/);
  cpSync(join(folder, "backup"), join(folder, "cut-short"), { recursive: true });
  truncateSync(join(folder, "cut-short/actors.db"), 8192);
  expect((await restore("cut-short", "nowhere")).stderr).toMatch(/actors\.db is damaged/);
  expect(readdirSync(join(folder, "nowhere"))).toEqual([]);
});

test("a workerd server is backed up once it has stopped", async () => {
  const server = await serve({ engine: "workerd" });
  const tenant = await server.createTenant();
  await tenant.deploy(fixture);
  const { id } = await tenant.trigger("approval");
  await tenant.reaches(id, "waiting");
  expect((await backUp(server.data, "objects")).stderr).toMatch(/Stop the server first/);
  await server.stop();
  expect(await backUp(server.data, "objects")).toMatchObject({ code: 0 });
  expect(await restore("objects", "objects-restored")).toMatchObject({ code: 0 });

  const again = new TestTenant(
    (await serve({ engine: "workerd", data: join(folder, "objects-restored") })).url,
    tenant,
  );
  await again.post(`/api/runs/${id}/signals`, { name: "decision", payload: "yes" });
  expect(await again.ended(id)).toMatchObject({ output: "yes" });
});
