import { describe, test } from "vitest";
import { Api, engines } from "../harness/index.ts";
import { indexed, tokenFor, useServer } from "./setting.ts";
import { type Received, subscribe } from "./sse.ts";

describe.each(engines)("live feeds on %s", (engine) => {
  const setting = useServer({ engine });
  const go = (id: string) => setting.shared.post(`/api/runs/${id}/signals`, { name: "go", payload: "done" });

  test.concurrent("readers before, during and after a run, and one cut at every frame, get the same frames", async ({
    expect,
  }) => {
    const { shared } = setting;
    const { id } = await shared.trigger("gated", 0, { delay: 200 });
    const path = `/api/runs/${id}/subscribe`;
    const before = (await subscribe(shared, path)).take();
    const cutOften = (async () => {
      const frames: Received[] = [];
      while (frames.at(-1)?.data.type !== "run.completed") {
        const feed = await subscribe(shared, path, frames.at(-1)?.id);
        frames.push(...(await feed.take(() => true)));
        feed.cut();
      }
      return frames;
    })();
    await shared.reaches(id, "waiting");
    const during = (await subscribe(shared, path)).take();
    await go(id);
    const frames = await before;
    const types = frames.map(({ data }) => data.type);
    expect(types).toEqual(expect.arrayContaining(["run.created", "step.completed", "log", "wait.completed"]));
    expect(types.indexOf("run.completed")).toBe(types.length - 1);
    expect([await during, await cutOften, await (await subscribe(shared, path)).take()]).toEqual([
      frames,
      frames,
      frames,
    ]);

    const past = await subscribe(shared, path, frames.at(-1)?.id);
    expect([past.headers.get("stepwell-ended"), await past.take()]).toEqual(["1", []]);
    const stream = await (await subscribe(shared, `/api/runs/${id}/streams/text`)).take();
    expect(stream.map(({ data }) => data.chunk ?? data.type)).toEqual(["a", "b", "run.completed"]);
  });

  test.concurrent("a list's feed gives the runs of its filter, and after a cut what it missed", async ({ expect }) => {
    const { shared } = setting;
    const path = "/api/runs/subscribe?label.team=red";
    const red = { labels: { team: "red" } };
    await indexed(shared, await shared.run("echo", "earlier", red));
    const feed = await subscribe(shared, path);
    await shared.run("echo", "other", { labels: { team: "blue" } });
    const first = await shared.run("echo", "first", red);
    const live = await feed.take(({ type }) => type === "run.completed");
    feed.cut();
    expect(new Set(live.map(({ data }) => data.run.input))).toEqual(new Set(["first"]));

    const missed = await shared.run("echo", "missed", red);
    await indexed(shared, missed);
    await shared.call("DELETE", `/api/runs/${first.id}`);
    const resumed = await subscribe(shared, path, live.at(-1)?.id);
    const frames = await resumed.take(({ type }) => type === "run.deleted");
    resumed.cut();
    expect(frames.map(({ data }) => [data.type, data.runId])).toEqual([
      ["run.completed", missed.id],
      ["run.deleted", first.id],
    ]);
  });

  test.concurrent("merged feeds follow each run to its end, and name those out of reach", async ({ expect }) => {
    const { shared } = setting;
    const [ended, going, hidden] = await Promise.all([shared.run("echo"), shared.trigger("gated"), shared.run("echo")]);
    const token = await tokenFor(shared, { can: ["read"], runs: [ended.id, going.id] });
    const feed = await subscribe(token, `/api/runs/subscribe?run=0:${ended.id}&run=0:${going.id}&run=0:${hidden.id}`);
    await go(going.id);
    const last = Object.fromEntries((await feed.take()).map(({ data }) => [data.runId, data.type]));
    expect(last).toEqual({ [ended.id]: "run.completed", [going.id]: "run.completed", [hidden.id]: "run.unavailable" });
  });

  test.concurrent("revoking a key ends its open feeds", async ({ expect }) => {
    const { shared } = setting;
    const { id } = await shared.trigger("gated");
    const made = await shared.post("/api/keys", { name: "reader", role: "read" });
    const reader = new Api(shared.url, made.key);
    const feeds = await Promise.all(
      [`/api/runs/${id}/subscribe`, "/api/runs/subscribe"].map((path) => subscribe(reader, path)),
    );
    await shared.call("DELETE", `/api/keys/${made.id}`);
    await Promise.all(feeds.map((feed) => feed.take()));
    expect((await reader.request("GET", "/api/runs/subscribe")).status).toBe(401);
  });
});
