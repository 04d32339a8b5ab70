import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { engines, spawnCli, startLedger, startTestServer, until } from "../harness/index.ts";
import { project } from "./project.ts";

/** Each workflow runs its step `before`, sleeps until a signal, and returns `result` from one more step. */
function source(before: { gentle: string; rough: string }, result: string): string {
  const define = (id: keyof typeof before) => `export const ${id} = workflow({
    id: "${id}",
    async run({ ledger, sleep }: { ledger: string; sleep: string }, ctx) {
      const report = (name: string) => fetch(ledger, { method: "POST", body: name }).then((answer) => answer.text());
      await ctx.step("${before[id]}", () => report("${id} ${before[id]}"));
      await Promise.race([ctx.sleep("a month", sleep), ctx.waitForSignal("wake")]);
      return ctx.step("finish", () => report("${id} finish").then(() => "${result}"));
    },
  });`;
  return ['import { workflow } from "@stepwell/sdk";', define("gentle"), define("rough")].join("\n");
}

const copy = (rough: string, result: string) =>
  project({ "src/workflows.ts": source({ gentle: "charge", rough }, result) });

describe.each(engines)("on %s", (engine) => {
  let server: Awaited<ReturnType<typeof startTestServer>>;
  beforeAll(async () => {
    server = await startTestServer({ engine });
  });
  afterAll(() => server?.close());

  async function sleepingRuns() {
    const [tenant, ledger] = [await server.createTenant(), await startLedger()];
    const old = (await tenant.cli(["deploy", "--json"], { cwd: copy("charge", "old") })).json();
    const input = { ledger: ledger.url, sleep: "30d" };
    for (const id of ["gentle", "rough"]) await tenant.trigger(id, input, { runId: id });
    await tenant.run("gentle", { ...input, sleep: "1ms" }, { runId: "done" });
    const statuses = async () => (await tenant.get("/api/runs")).runs.map((run: any) => run.status).sort();
    await until(async () => String(await statuses()) === "completed,waiting,waiting");
    return { tenant, ledger, old };
  }

  test.concurrent("a check tells the compatible change from the other, and migrated runs end on the new code", async () => {
    const { tenant, ledger, old } = await sleepingRuns();
    const executed = [...ledger.entries];
    const checked = await tenant.cli(["deploy", "--check", "--json"], { cwd: copy("renamed", "new") });
    const { version, current, check } = checked.json();
    expect([checked.code, current, check.compatible]).toEqual([1, false, false]);
    expect(check.workflows).toMatchObject([
      { workflowId: "gentle", unfinished: { compatible: 1, incompatible: 0 }, recent: { compatible: 1 } },
      { workflowId: "rough", unfinished: { compatible: 0, divergences: [{ step: "charge", runs: ["rough"] }] } },
    ]);
    expect((await tenant.get("/api/workflows")).version).toBe(old.version);

    const job = (await tenant.cli(["runs", "migrate", "--all", "--to", version, "--yes", "--json"])).json();
    expect(job).toMatchObject({ succeeded: 1, skipped: 1, problems: [{ runId: "rough" }] });
    const refused = await tenant.cli(["runs", "migrate", "rough", "--to", version]);
    expect([refused.code, refused.stdout]).toEqual([1, expect.stringContaining("would diverge at charge")]);
    expect(ledger.entries).toEqual(executed);

    for (const id of ["gentle", "rough"]) await tenant.post(`/api/runs/${id}/signals`, { name: "wake" });
    expect(await tenant.ended("gentle")).toMatchObject({ output: "new", workflowVersion: version });
    expect(await tenant.ended("rough")).toMatchObject({ output: "old", workflowVersion: old.version });
    expect(ledger.entries.slice(executed.length).sort()).toEqual(["gentle finish", "rough finish"]);
    ledger.close();
  });

  test.concurrent("replay executes no step unless asked, and a check that passes promotes", async () => {
    const { tenant, ledger } = await sleepingRuns();
    const executed = [...ledger.entries];
    const cwd = copy("renamed", "local");
    const replay = (...args: string[]) => tenant.cli(["replay", ...args, "--json"], { cwd });
    expect((await replay("done")).json()).toMatchObject({ compatible: true, results: 3 });
    const diverged = await replay("rough");
    expect([diverged.code, diverged.json().step]).toEqual([1, "charge"]);
    expect(ledger.entries).toEqual(executed);

    expect((await replay("done", "--execute", "finish")).json()).toMatchObject({
      status: "completed",
      output: "local",
    });
    expect(ledger.entries).toEqual([...executed, "gentle finish"]);
    expect((await tenant.get("/api/runs/done")).output).toBe("old");

    const passed = await tenant.cli(["deploy", "--check"], { cwd: copy("charge", "new") });
    expect([passed.code, passed.stdout]).toEqual([
      0,
      expect.stringMatching(/1 unfinished run would carry on[\s\S]*Deployed/),
    ]);
    ledger.close();
  });

  test.concurrent("replay --inspect waits for a debugger, which sees the project's files", async () => {
    const { tenant, ledger } = await sleepingRuns();
    const child = spawnCli(["replay", "gentle", "--inspect", "0"], { cwd: copy("charge", "new"), env: tenant.env });
    let printed = "";
    for (const output of [child.stdout, child.stderr]) output!.on("data", (text) => (printed += text));
    const socket = new WebSocket(await until(() => /ws:\/\/127\.0\.0\.1\S+/.exec(printed)?.[0]));
    const send = (method: string) => socket.send(JSON.stringify({ id: 1, method }));
    let map: any;
    socket.onopen = () => ["Debugger.enable", "Runtime.runIfWaitingForDebugger"].forEach(send);
    socket.onmessage = ({ data }) => {
      const { method, params } = JSON.parse(data);
      if (method === "Debugger.paused") send("Debugger.resume");
      if (params?.url?.endsWith("bundle.mjs"))
        map = JSON.parse(Buffer.from(params.sourceMapURL.split(",")[1], "base64").toString());
    };
    await until(() => child.exitCode !== null);
    expect([child.exitCode, printed]).toEqual([0, expect.stringContaining("replays 1 recorded result")]);
    expect(map.sources).toContain("src/workflows.ts");
    expect(decodeURI(map.sourceRoot)).toMatch(/mon projet é\/$/);
    ledger.close();
  });
});
