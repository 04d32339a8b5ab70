import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { buildSite, Chromium, chromiumPath, lacks, until } from "../harness/index.ts";
import { connect, listed, newSite, noted, openTab, reaches, runOf, timesOf, trigger } from "./tabs.ts";

describe.skipIf(lacks("Chromium", chromiumPath))("the engine in a browser", () => {
  const chromium = new Chromium();
  const open = (url: string) => openTab(chromium.context, url);
  beforeAll(() => chromium.start().then(() => {}));
  afterAll(() => chromium.close());

  async function goOffline(site: { stop(): void }) {
    site.stop();
    await chromium.context.setOffline(true);
    onTestFinished(() => chromium.context.setOffline(false));
  }

  test("with the network off, a run survives a reload mid-step, a closed tab and a browser restart", async () => {
    const site = await newSite();
    let page = await open(site.url);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
    await goOffline(site);
    const id = await trigger(page, "journey", { tag: "a", stalls: 2, sleep: 6_000 });
    await noted(page, "a second");
    await page.reload();
    await noted(await connect(page), "a second", 2);
    await page.close();
    page = await open(site.url);
    const { waitingOn } = await reaches(page, id, "waiting");
    expect(waitingOn).toMatchObject({ type: "sleep", name: "nap" });

    await chromium.context.close();
    await until(() => Date.now() > waitingOn!.until!);
    await (await chromium.start()).setOffline(true);
    page = await open(site.url);
    expect((await reaches(page, id, "completed")).output).toEqual([1, 3, 1]);
    expect(await Promise.all(["first", "second", "third"].map((step) => timesOf(page, `a ${step}`)))).toEqual([
      1, 3, 1,
    ]);
  });

  test("with the network off, closing the leader mid-step finishes the run in the other tab", async () => {
    const site = await newSite();
    const leader = await open(site.url);
    await goOffline(site);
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

  test("an error that a workflow leaves uncaught stops nothing, and its console goes to its log", async () => {
    const page = await open((await newSite()).url);
    const { id, output } = await reaches(page, await trigger(page, "careless"), "completed");
    expect(output).toBe("done");
    expect((await page.evaluate((runId) => client.runs.logs(runId), id)).logs).toMatchObject([
      { level: "error", step: "throws later", message: 'half of 100% {"at":"1"}' },
    ]);
  });
});
