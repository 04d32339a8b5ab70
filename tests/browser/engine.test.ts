import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Chromium, chromiumPath, lacks, until } from "../harness/index.ts";
import { connect, goOffline, newSite, noted, openTab, reaches, timesOf, trigger } from "./tabs.ts";

describe.skipIf(lacks("Chromium", chromiumPath))("the engine in a browser", () => {
  const chromium = new Chromium();
  const open = (url: string) => openTab(chromium.context, url);
  beforeAll(() => chromium.start().then(() => {}));
  afterAll(() => chromium.close());

  test("with the network off, a run survives a reload mid-step, a closed tab and a browser restart", async () => {
    const site = await newSite();
    let page = await open(site.url);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
    await goOffline(chromium, site);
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

  test("an error that a workflow leaves uncaught stops nothing, and its console goes to its log", async () => {
    const page = await open((await newSite()).url);
    const { id, output } = await reaches(page, await trigger(page, "careless"), "completed");
    expect(output).toBe("done");
    expect((await page.evaluate((runId) => client.runs.logs(runId), id)).logs).toMatchObject([
      { level: "error", step: "throws later", message: 'half of 100% {"at":"1"}' },
    ]);
  });
});
