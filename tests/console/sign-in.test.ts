import { describe, expect, onTestFinished, test } from "vitest";
import { chromiumPath, lacks, launchChromium, startTestServer } from "../harness/index.ts";
import { openTab, press, shows, signIn } from "./visit.ts";

describe.skipIf(lacks("Chromium", chromiumPath))("the console", () => {
  test("trades a key for a cookie that no script can read, and names the next command while there is nothing", async () => {
    const [server, browser] = await Promise.all([startTestServer(), launchChromium()]);
    onTestFinished(() => browser.close().then(() => server.close()));
    const { key } = await server.createTenant("newcomer");
    const page = await openTab(await browser.newContext(), server.url, "/runs");
    await page.getByLabel("Key", { exact: true }).fill("sw_wrong");
    await press(page, "Sign in");
    await shows(page.getByRole("alert"), /key/);

    await signIn(page, ` ${key} `);
    await shows(page.getByRole("main"), "stepwell deploy");
    expect(page.url()).toBe(`${server.url}/console/#/runs`);
    expect(await page.context().cookies()).toMatchObject([{ httpOnly: true, sameSite: "Strict" }]);
    expect(await page.evaluate(() => JSON.stringify([document.cookie, localStorage, sessionStorage]))).not.toContain(
      key,
    );
    await page.reload();
    await shows(page.getByRole("banner"), "newcomer");
  });
});
