import { describe, expect, onTestFinished, test } from "vitest";
import { chromiumPath, lacks, launchChromium, startTestServer } from "../harness/index.ts";
import { go, openTab, press, region, rowOf, shows, signIn } from "./visit.ts";

describe.skipIf(lacks("Chromium", chromiumPath))("the console", () => {
  test("shows the errors behind an error, a plain variable's value, and why a bundle does not load", async () => {
    const [server, browser] = await Promise.all([startTestServer(), launchChromium()]);
    onTestFinished(() => browser.close().then(() => server.close()));
    const t = await server.createTenant();
    await t.deploy(new URL("./diagnosis.fixture.ts", import.meta.url));
    const failed = await t.run("mirrors");
    const page = await openTab(await browser.newContext(), server.url, `/runs/${failed.id}`);
    await signIn(page, t.key);
    await shows(region(page, "State"), "no route to eu");
    await shows(page.locator("pre"), /\[0\] Error: eu is down.*\[1\] Error: us is down.*status: 503/);

    await t.post("/api/variables", { variables: { API_KEY: "sk_live_4242", LONG: "x".repeat(300) }, plain: ["LONG"] });
    await go(page, "/settings/variables");
    await press(page, "New variable");
    await page.getByLabel("Name").fill("CONFIG");
    await page.getByLabel("Value").fill("down");
    await page.getByLabel("No secret").check();
    await press(page, "Save");
    await shows(rowOf(page, "CONFIG"), "down");
    await shows(rowOf(page, "API_KEY"), "Secret");
    const remove = await rowOf(page, "LONG").getByRole("button", { name: "Remove" }).boundingBox();
    expect(remove!.x + remove!.width).toBeLessThanOrEqual(page.viewportSize()!.width);

    await go(page, `/runs/${(await t.trigger("mirrors")).id}`);
    await shows(region(page, "State"), /The bundle failed to load.*migrated.*The config service is down/);
  });
});
