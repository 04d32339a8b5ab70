import { join } from "node:path";
import { describe, test } from "vitest";
import { startTestServer } from "../harness/index.ts";
import { dedicate, startRelay, startRunner } from "../runner/runner.ts";
import { releases, unpack } from "./releases.ts";

describe.concurrent.for(releases)("in a rollout from %s", (archive) => {
  test.for(["runner", "server"])("runs finish while the %s is the older", async (older, { expect, onTestFinished }) => {
    const dist = unpack(archive);
    const server = await startTestServer({ program: older === "server" ? join(dist, "cli.js") : undefined });
    onTestFinished(() => server.close());
    const newRunner = async () => {
      const runner = await startRunner({ STEPWELL_BUNDLE_ORIGINS: server.url }, older === "runner" ? { dist } : {});
      onTestFinished(() => runner.close());
      return runner;
    };
    const first = await newRunner();
    const relay = await startRelay(first.url);
    onTestFinished(() => relay.close());
    const t = await server.createTenant();
    await dedicate(server, t, [relay]);
    await t.post("/api/variables", { variables: { API_KEY: "sk_live_4242" } });
    await t.deploy(new URL("./mixed-releases.fixture.ts", import.meta.url));

    const [kept, undone] = await Promise.all([t.trigger("everything", "kept"), t.trigger("everything", "undone")]);
    for (const { id } of [kept, undone]) await t.reaches(id, (run) => run.waitingOn?.type === "signal");
    await first.close();
    relay.target = (await newRunner()).url;
    await t.post(`/api/runs/${kept.id}/signals`, { name: "go" });
    await t.post(`/api/runs/${undone.id}/signals`, { name: "go", payload: "fail" });

    expect((await t.ended(kept.id)).output).toEqual(["kept", 7, 402, 2_000_000, 42]);
    expect((await t.ended(undone.id)).error).toMatchObject({ message: "Told to" });
    expect((await t.get(`/api/runs/${undone.id}/logs`)).logs).toMatchObject([
      { message: "alone" },
      { message: "undone" },
    ]);
    expect((await t.get(`/api/runs/${kept.id}/step?address=refused`)).error.message).toBe("sent ***");
  });
});
