import axe from "axe-core";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import {
  chromiumPath,
  lacks,
  launchChromium,
  startTestServer,
  type TestServer,
  type TestTenant,
} from "../harness/index.ts";
import { MARKUP } from "./extremes.fixture.ts";
import { go, openTab, press, region, SHOP, shows, signIn } from "./visit.ts";

const EXTREMES = new URL("./extremes.fixture.ts", import.meta.url);
const DESKTOP = { width: 1360, height: 850 };
const PHONE = { width: 390, height: 800 };

describe.skipIf(lacks("Chromium", chromiumPath))("the console's pages", () => {
  let server: TestServer;
  let browser: Browser;
  let odd: TestTenant;

  beforeAll(async () => {
    [server, browser] = await Promise.all([startTestServer(), launchChromium()]);
    odd = await server.createTenant("odd");
    await odd.deploy(EXTREMES);
  });

  afterAll(() => Promise.all([browser?.close(), server?.close()]));

  async function visit(route: string): Promise<Page> {
    const context = await browser.newContext({ viewport: DESKTOP });
    onTestFinished(() => context.close());
    return openTab(context, server.url, route);
  }

  test("show markup as text wherever a tenant can put it", async () => {
    const options = { labels: { note: `label ${MARKUP}` }, tags: [`tag ${MARKUP}`] };
    const good = await odd.run(`workflow ${MARKUP}`, `input ${MARKUP}`, { ...options, runId: `id ${MARKUP}` });
    const bad = await odd.run(`workflow ${MARKUP}`, "fail", options);
    await odd.post("/api/events", { eventType: `event ${MARKUP}`, payload: 1 });
    const page = await visit("/runs");
    await signIn(page, odd.key);
    async function expectText(...kinds: string[]) {
      // In a value, the quotes are escaped.
      for (const kind of kinds)
        await shows(page.getByRole("main"), new RegExp(`${kind} <img src=x onerror=.*<b class=injected>%41/#\\?&</b>`));
      expect(await page.locator("#hit, .injected, img[onerror]").count()).toBe(0);
    }

    await expectText("workflow", "id", "label", "tag", "error");
    await page.getByRole("link", { name: good.id }).click();
    await expectText("workflow", "id", "step", "label", "tag", "input", "output");
    await page.getByRole("list", { name: "Steps" }).getByRole("button").click();
    await expectText("step output");
    await page.getByRole("link", { name: "Its logs" }).click();
    await page.getByRole("list", { name: "Lines" }).getByRole("button").click();
    await expectText("log");
    await page.getByRole("link", { name: /^Streams/ }).click();
    await expectText("stream", "chunk");

    await go(page, `/runs/${bad.id}`);
    await expectText("error");
    await page.getByRole("link", { name: "note=" }).click();
    await page.getByRole("button", { name: "All 2" }).waitFor();
    await go(page, "/workflows");
    await page.getByRole("link", { name: `workflow ${MARKUP}` }).click();
    await page.getByRole("heading", { name: "Limits" }).waitFor();
    await expectText("workflow", "description");
    for (const [route, kind] of [
      ["/overview", "error"],
      ["/events", "event"],
      ["/deployments", "workflow"],
    ]) {
      await go(page, route);
      await expectText(kind);
    }
  });

  test("have no serious accessibility fault, on a desktop in light and on a phone in dark", {
    timeout: 300_000,
  }, async () => {
    const shop = await server.createTenant("shop");
    await shop.deploy(SHOP);
    const order = await shop.trigger(
      "process-order",
      { email: "ada@example.com", cents: 500 },
      { labels: { plan: "pro" } },
    );
    const failed = await shop.run("sync-invoice", {});
    await shop.post("/api/events", { eventType: "cart.abandoned", payload: { cart: 1 } });
    await shop.post("/api/variables", { variables: { REGION: "eu" } });
    await shop.reaches(order.id, (run) => run.waitingOn?.type === "event");

    const page = await visit("/");
    await page.evaluate(axe.source);
    const findings: string[] = [];
    async function audit(text: string) {
      await shows(page.locator("body"), text);
      await page.getByRole("status", { name: "Loading" }).first().waitFor({ state: "detached" });
      for (const [colorScheme, viewport] of [
        ["dark", PHONE],
        ["light", DESKTOP],
      ] as const) {
        await page.emulateMedia({ colorScheme });
        await page.setViewportSize(viewport);
        const { violations } = await page.evaluate(() => (globalThis as any).axe.run({ resultTypes: ["violations"] }));
        const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
        const where = `${new URL(page.url()).hash} (${text}, ${colorScheme})`;
        findings.push(
          ...serious.map(({ id, nodes }) => `${where}: ${id} at ${nodes[0].target}: ${nodes[0].failureSummary}`),
        );
        const overflows = await page
          .getByRole("main", { includeHidden: true })
          .evaluate((main) => main.scrollWidth > main.clientWidth);
        if (overflows) findings.push(`${where}: it scrolls sideways`);
      }
    }
    async function tour(stops: Record<string, string>) {
      for (const [route, text] of Object.entries(stops)) {
        await go(page, route);
        await audit(text);
      }
    }

    await audit("Sign in to Stepwell");
    await signIn(page, shop.key);
    await tour({
      "/overview": "No exchange rate",
      "/runs": "plan=pro",
      [`/runs/${order.id}`]: "compute tax",
      [`/runs/${order.id}?tab=logs`]: "approval threshold",
      [`/runs/${order.id}?tab=streams`]: "No streams",
      [`/runs/${failed.id}`]: "Attempt 1",
      "/events": "cart.abandoned",
      "/deployments": "Current",
      "/settings": "Ended runs are kept",
      "/settings/keys": "Last used",
      "/settings/variables": "REGION",
      "/settings/usage": "Stored now",
      "/settings/audit": "deployment.promote",
      "/workflows": "Europe/Amsterdam",
      "/workflows/process-order": "Input schema",
    });
    await press(page, "Trigger");
    await audit("Start the run");
    await page.keyboard.press("Escape");
    await press(page, "Go to");
    await audit("import-catalog");
    await page.keyboard.press("Escape");
    await press(page, "Sign out");
    await signIn(page, server.operatorKey);
    await tour({
      "/tenants": "Storage quota",
      "/tenants/shop": "Stored now",
      "/fleets": "Health",
      "/audit": "tenant.create",
    });
    expect(findings).toEqual([]);
  });

  test("open and scroll a run of 10,000 steps and 100,000 log lines with few DOM nodes", {
    timeout: 400_000,
  }, async () => {
    const { id } = await odd.trigger("huge");
    expect((await odd.ended(id, 300_000)).status).toBe("completed");
    const page = await visit(`/runs/${id}`);
    page.setDefaultTimeout(120_000);
    await signIn(page, odd.key);
    const counts: number[] = [];
    async function scroll(list: string, share: number, text: RegExp) {
      const rows = page.getByRole("list", { name: list, exact: true });
      await rows.evaluate(({ parentElement: box }, to) => box!.scrollTo(0, to * box!.scrollHeight), share);
      await shows(rows, text);
      counts.push(await page.locator("*").count());
    }

    await shows(page.getByRole("navigation", { name: "Parts of the run" }), /10,000.*100,000/);
    await scroll("Steps", 0, /item 1\d/);
    await scroll("Steps", 0.5, /item 5005/);
    await scroll("Steps", 1, /item 9999/);
    await page.getByRole("link", { name: /^Logs/ }).click();
    await scroll("Lines", 0, /line 0\./);
    await scroll("Lines", 0.5, /line 5\d{4}\./);
    await scroll("Lines", 1, /line 99\d{3}\./);
    await page.getByLabel("Filter the logs").fill("line 77777.");
    await shows(region(page, "Logs"), /1 of 100,000 lines.*item 7777/);
    expect(Math.max(...counts)).toBeLessThan(1_000);
  });
});
