import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { buildSite, Chromium, chromiumPath, lacks, until } from "../harness/index.ts";
import { goOffline, listed, newSite, noted, openTab, reaches, runOf, timesOf, trigger } from "./tabs.ts";

describe.skipIf(lacks("Chromium", chromiumPath))("the engine in a browser", () => {
  const chromium = new Chromium();
  const open = (url: string) => openTab(chromium.context, url);
  beforeAll(() => chromium.start().then(() => {}));
  afterAll(() => chromium.close());

  test("with the network off, closing the leader mid-step finishes the run in the other tab", async () => {
    const site = await newSite();
    const leader = await open(site.url);
    await goOffline(chromium, site);
    const follower = await open(site.url);
    const id = await trigger(follower, "journey", { tag: "b" });
    const watched = follower.evaluate(async (runId) => {
      const types = [];
      for await (const event of client.runs.subscribe(runId)) types.push(event.type);
      return types;
    }, id);
    await noted(leader, "b second");
    await until(async () => (await runOf(leader, id)).steps.started === 2);

    await leader.close();
    await noted(follower, "b second", 2);
    expect((await reaches(follower, id, "completed")).output).toEqual([1, 2, 1]);
    expect(await timesOf(follower, "b first")).toBe(1);
    const ends = (await watched).filter((type) => /^(step|run)\.completed$/.test(type));
    expect(ends).toEqual(["step.completed", "step.completed", "step.completed", "run.completed"]);
  });

  test("no trigger is lost or doubled while leaders close, crash and leave", async () => {
    const { url } = await newSite();
    const [first, second, third, last] = [await open(url), await open(url), await open(url), await open(url)];
    // Eight are in flight at all times, so each leader goes with some stored and not yet answered.
    const triggering = last.evaluate(async () => {
      const ids: string[] = [];
      let count = 0;
      Reflect.set(window, "ids", ids);
      const lane = async () => {
        while (!Reflect.has(window, "enough")) {
          const n = count++;
          ids[n] = (await client.trigger("echo", n)).id;
        }
      };
      await Promise.all(Array.from({ length: 8 }, lane));
      return ids;
    });
    const more = async () => last.waitForFunction(`ids.length > ${await last.evaluate("ids.length + 16")}`);
    for (const leave of [
      () => first.close(),
      // A crash runs no handler of the page.
      () => second.workers()[0]!.evaluate(() => self.close()),
      () => third.evaluate(() => client.close()),
    ]) {
      await more();
      await leave();
    }
    await more();
    await last.evaluate("window.enough = true");
    const ids = await triggering;

    await expect
      .poll(async () => (await listed(last)).map(({ id, output }) => `${id} ${output}`).sort())
      .toEqual(ids.map((id, n) => `${id} ${n}`).sort());
    await expect(trigger(third, "echo")).rejects.toThrow("This client was closed");
  });

  test("a tab with a new release takes the lead, and a run ends on the code it began with", async () => {
    const site = await newSite();
    const old = await open(site.url);
    const { id, workflowVersion } = await reaches(old, await trigger(old, "gated"), "waiting");
    const { version } = await buildSite(new URL("./second-release.fixture.ts", import.meta.url), site.folder);
    const fresh = await open(site.url);
    expect(await reaches(old, await trigger(fresh, "gated"), "completed")).toMatchObject({
      output: "second release",
      workflowVersion: version,
    });
    await fresh.evaluate((runId) => client.runs.signal(runId, "go", "went"), id);
    expect(await reaches(old, id, "completed")).toMatchObject({ output: ["first release", "went"], workflowVersion });
  });
});
