import { derive } from "@stepwell/sdk/wire";
import { describe, test } from "vitest";
import { Api } from "../harness/index.ts";
import { tokenFor, useServer } from "./setting.ts";

describe.concurrent("idempotency keys of different callers", () => {
  const setting = useServer({ engine: "sqlite" });
  const can = ["read", "trigger", "signal"];
  const keyed = (key: string, body: unknown) => ({ body, headers: { "idempotency-key": key } });

  const triggers: Record<string, (api: Api) => Promise<string>> = {
    idempotencyKey: async (api) => (await api.post("/api/runs", { workflowId: "echo", idempotencyKey: "field" })).id,
    "Idempotency-Key": async (api) =>
      (await api.request("POST", "/api/runs", keyed("header", { workflowId: "echo" }))).body.id,
    "the key of a batch": async (api) =>
      (await api.request("POST", "/api/runs/batch", keyed("batch", { runs: [{ workflowId: "echo" }] }))).body.runs?.[0]
        .id,
  };

  test.for(Object.keys(triggers))("%s makes one run for each scope, whoever comes first", async (way, { expect }) => {
    const { shared } = setting;
    const trigger = triggers[way]!;
    const ids = [
      await trigger(await tokenFor(shared, { can, labels: { user: "ada", team: "a" } })),
      await trigger(await tokenFor(shared, { can, labels: { user: "eve", team: "a" } })),
      await trigger(await tokenFor(shared, { can })),
      await trigger(shared),
    ];
    expect(ids).toEqual(Array(4).fill(expect.stringMatching(/^run_/)));
    expect(new Set(ids).size).toBe(4);
    const refreshed = await tokenFor(shared, { can: ["trigger"], labels: { team: "a", user: "ada" }, ttl: "5m" });
    expect([await trigger(refreshed), await trigger(shared)]).toEqual([ids[0], ids[3]]);
  });

  test("a backend's key names the run that it named in release 0.1.0", async ({ expect }) => {
    const { id } = await setting.shared.trigger("echo", 1, { idempotencyKey: "released" });
    expect(id).toBe(`run_${derive("key", "echo", "released")}`);
  });

  test.for([
    ["signals", { name: "other" }, { name: "go" }],
    ["events", { eventType: "other" }, { eventType: "go" }],
  ] as const)("a token's key does not swallow the backend's %s", async ([path, theirs, ours], { expect }) => {
    const { shared } = setting;
    const { id } = await shared.trigger("gated");
    const send = async (api: Api, body: object) =>
      (await api.request("POST", `/api/runs/${id}/${path}`, keyed("k", body))).status;
    expect(await send(await tokenFor(shared, { can, runs: [id] }), theirs)).toBe(200);
    await shared.post(`/api/runs/${id}/cancel`);
    await shared.ended(id);
    // An ended run takes a repeat, and refuses what is new.
    expect([await send(await tokenFor(shared, { can, runs: [id] }), theirs), await send(shared, ours)]).toEqual([
      200, 409,
    ]);
  });

  test("the backend learns that a wait token was completed by another, who used the same key", async ({ expect }) => {
    const { shared } = setting;
    const { id } = await shared.trigger("approval");
    const { waitingOn } = await shared.reaches(id, "waiting");
    const { output: url } = await shared.get(`/api/runs/${id}/step?address=url`);
    const atUrl = async () => (await new Api(url).request("POST", "", keyed("k", { approved: true }))).status;
    const direct = async (api: Api) =>
      (await api.request("POST", `/api/runs/${id}/tokens/${waitingOn.tokenId}`, keyed("k", { payload: 1 }))).status;
    const holder = await tokenFor(shared, { can });
    expect([await atUrl(), await atUrl(), await direct(shared), await direct(holder)]).toEqual([200, 200, 409, 409]);
  });
});
