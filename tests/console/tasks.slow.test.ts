import { once } from "node:events";
import { rmSync } from "node:fs";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import {
  chromiumPath,
  type Ledger,
  lacks,
  launchChromium,
  spawnCli,
  startLedger,
  startTestServer,
  type TestServer,
  type TestTenant,
  temporaryFolder,
} from "../harness/index.ts";
import { go, openTab, press, region, rowOf, SHOP, shownRunId, shows, signIn } from "./visit.ts";

const FIXED = new URL("./shop-fixed.fixture.ts", import.meta.url);
const ORDER = { orderId: "ord_7", email: "ada@example.com", cents: 500 };

describe.skipIf(lacks("Chromium", chromiumPath))("the console", () => {
  let server: TestServer;
  let browser: Browser;
  let ledger: Ledger;
  let shop: TestTenant;
  /** Signed in to `shop`. */
  let cookies: any[];

  beforeAll(async () => {
    [server, browser, ledger] = await Promise.all([startTestServer(), launchChromium(), startLedger()]);
    shop = await server.createTenant("shop");
    await shop.deploy(SHOP);
    const context = await browser.newContext();
    await context.request.post(`${server.url}/api/session`, { headers: { authorization: `Bearer ${shop.key}` } });
    cookies = await context.cookies();
    await context.close();
  });

  afterAll(() => Promise.all([browser?.close(), server?.close(), ledger?.close()]));

  async function visit(route: string, key?: string | null): Promise<Page> {
    const context = await browser.newContext();
    onTestFinished(() => context.close());
    if (key === undefined) await context.addCookies(cookies);
    const page = await openTab(context, server.url, route);
    if (key) await signIn(page, key);
    return page;
  }

  test("is signed in to by the link that `dev` prints", async () => {
    const data = temporaryFolder();
    const dev = spawnCli([
      "dev",
      "--json",
      "--port",
      "0",
      "--engine",
      "sqlite",
      "--data",
      data,
      "--file",
      fileURLToPath(SHOP),
    ]);
    onTestFinished(async () => {
      if (dev.kill()) await once(dev, "exit");
      rmSync(data, { recursive: true });
    });
    dev.stderr!.resume();
    const [line] = await once(createInterface(dev.stdout!), "line");
    const page = await browser.newPage();
    await page.goto(JSON.parse(line).consoleUrl);
    await shows(page.getByRole("main"), "stepwell trigger import-catalog");
    await page.close();
  });

  test("leaves out what an engine in the browser lacks, and stays live without views", async () => {
    const context = await browser.newContext();
    onTestFinished(() => context.close());
    await context.addCookies(cookies);
    const who = await shop.get("/api/whoami");
    await context.route("**/api/whoami", (route) => route.fulfill({ json: { ...who, home: "browser" } }));
    const asked: string[] = [];
    context.on("request", (request) => asked.push(request.url()));
    const page = await openTab(context, server.url, "/runs");
    await page.getByRole("button", { name: /^All \d/ }).waitFor();
    await rowOf(page, (await shop.run("ping")).id).waitFor();
    expect(await page.getByRole("banner").getByRole("link").allInnerTexts()).toEqual([
      "Overview",
      "Runs",
      "Workflows",
      "Events",
    ]);
    expect(asked.filter((url) => /views|sw\.js|\.wasm/.test(url))).toEqual([]);
  });

  test("triggers from a form filled in from the schema, and shows the run as it goes", async () => {
    const release = ledger.hold("parse");
    const page = await visit("/workflows/import-catalog");
    await press(page, "Trigger");
    const input = page.getByLabel("Input", { exact: true });
    expect(JSON.parse(await input.inputValue())).toEqual({ ledger: "", pages: 4 });

    await input.fill("{ nope");
    await press(page, "Start the run");
    await shows(page.getByRole("alert"), "The input is not JSON");
    await input.fill('{ "ledger": 1 }');
    await press(page, "Start the run");
    await shows(page.getByRole("alert"), "ledger");
    await input.fill(JSON.stringify({ ledger: ledger.url }));
    await press(page, "Start the run");

    await shows(region(page, "State"), /Running step “parse”.*Parsing.*1 \/ 4/);
    await shows(region(page, "Timeline"), /Completed\s*download.*Running\s*parse/);
    release();
    await shows(region(page, "State"), /Completed in .* after 3 steps/);
    await shows(region(page, "Details"), '"published": 4');
    await page.getByRole("link", { name: /^Logs/ }).click();
    await shows(region(page, "Logs"), "Downloaded the feed");
  });

  test("approves a waiting run, and shows its retry, its child and its stream", async () => {
    const { id } = await shop.trigger("process-order", ORDER);
    const page = await visit(`/runs/${id}`);
    await shows(
      region(page, "State"),
      /Waiting for the event “order.approved” with orderId = "ord_7".*times out in [23]d/,
    );
    await press(page, /charge card/);
    await shows(region(page, "Step"), /Date "\d{4}.*Attempt 2.*Attempt 1.*answered 502/s);

    await press(page, "Send the event");
    expect(JSON.parse(await page.getByLabel("Payload").inputValue())).toEqual({ orderId: "ord_7" });
    await page.getByLabel("Payload").fill('{ "orderId": "ord_7", "by": "ada" }');
    await press(page, "Send");
    await shows(region(page, "State"), "Completed in");
    expect((await shop.ended(id)).output).toMatchObject({ approvedBy: "ada" });

    await press(page, /^Steps of /);
    await shows(region(page, "Timeline"), "print label");
    await page.getByRole("link", { name: /^Streams/ }).click();
    await shows(region(page, "receipt"), "Thank you for your order.");
  });

  test("sends a signal, completes a token, then retriggers, cancels and deletes", async () => {
    const { id } = await shop.trigger("review-refund");
    const page = await visit(`/runs/${id}`);
    for (const [action, payload] of [
      ["Send the signal", '"yes"'],
      ["Complete the token", '"paid"'],
    ]) {
      await press(page, action);
      await page.getByLabel("Payload").fill(payload);
      await press(page, "Send");
    }
    expect((await shop.ended(id)).output).toEqual({ support: "yes", finance: "paid" });

    await press(page, "Retrigger");
    await press(page.getByRole("dialog"), "Retrigger");
    await shows(region(page, "State"), "Waiting for the signal");
    const second = shownRunId(page);
    expect(second).not.toBe(id);
    await press(page, "Cancel");
    await press(page, "Cancel the run");
    await press(page, "Delete");
    await press(page, "Delete the run");
    await rowOf(page, id).waitFor();
    await rowOf(page, second).waitFor({ state: "detached" });
    expect((await shop.request("GET", `/api/runs/${second}`)).status).toBe(404);
  });

  test("leads from a failure to its line, resumes from its step after a fix, and rolls the fix back", async () => {
    const books = await server.createTenant("books");
    const broken = await books.deploy(SHOP);
    const failed = await books.run("sync-invoice", { ledger: ledger.url });
    await books.run("ping");
    const page = await visit("/", books.key);
    await region(page, "Failures by error").getByRole("link", { name: "No exchange rate for CHF" }).click();
    await page.getByRole("link", { name: failed.id }).waitFor();
    expect(await rowOf(page, "ping").count()).toBe(0);
    await page.getByRole("link", { name: failed.id }).click();
    await shows(region(page, "State"), "Failed in step “convert” with “No exchange rate for CHF”");
    await shows(region(page, "Step"), /shop\.fixture\.ts:\d+/);

    const fixed = await books.deploy(FIXED);
    await press(page, "Resume from this step");
    await shows(page.getByRole("dialog"), fixed.version);
    await press(page.getByRole("dialog"), "Resume");
    await shows(region(page, "State"), "Completed in");
    expect(await books.ended(shownRunId(page))).toMatchObject({ output: 2_400, workflowVersion: fixed.version });
    expect(ledger.count("fetch invoice")).toBe(1);

    await page.getByRole("link", { name: "Deployments" }).click();
    await press(page, "Roll back");
    await press(page.getByRole("dialog"), "Roll back");
    await shows(rowOf(page, broken.version), "Current");
    expect((await books.get("/api/workflows")).version).toBe(broken.version);
    await press(rowOf(page, fixed.version), "Promote");
    await press(page.getByRole("dialog"), "Promote");
    await shows(rowOf(page, fixed.version), "Current");
  });

  test("keeps a filter in the URL, and cancels what it matches after a preview", async () => {
    const page = await visit("/runs");
    await press(page, "Filter");
    await page.getByLabel("Labels").fill("campaign=spring");
    await press(page, "Apply");
    await shows(page.getByRole("main"), "No run matches");
    expect(page.url()).toContain("#/runs?label.campaign=spring");

    const start = (campaign) => shop.trigger("send-reminder", {}, { labels: { campaign } });
    const [spared, ...doomed] = await Promise.all(["autumn", ...Array(12).fill("spring")].map(start));
    await page.getByRole("button", { name: "All 12" }).waitFor();
    await page.reload();
    await page.getByLabel(`Select ${doomed[0].id}`).check();
    await press(page, "Cancel…");
    await press(page, "Cancel 1 run");
    await shows(page.getByRole("dialog"), "Finished: cancel done for 1 of 1 run");
    await press(page, "Close");
    await page.getByRole("button", { name: "Cancelled 1" }).waitFor();

    await press(page, "Cancel…");
    await shows(page.getByRole("dialog"), /11 are unfinished.*and 1 more/);
    await press(page, "Cancel 11 runs");
    await shows(page.getByRole("dialog"), "Finished: cancel done for 11 of 11 runs");
    await press(page, "Close");
    await page.getByRole("button", { name: "Cancelled 12" }).waitFor();
    expect((await shop.get(`/api/runs/${spared.id}`)).completedAt).toBeNull();
  });

  test("lets the operator create a tenant and give it a fleet and a quota", async () => {
    const page = await visit("/fleets", server.operatorKey);
    await shows(region(page, "shared"), "up");
    await press(page, "New fleet");
    await page.getByLabel("Id", { exact: true }).fill("dedicated");
    // The ledger is no runner, so it stands for one that is broken.
    await page.getByLabel("Runners", { exact: true }).fill(ledger.url);
    await press(page, "Create the fleet");
    await shows(page.getByRole("dialog"), "STEPWELL_RUNNER_SECRET");
    await press(page, "Close");
    await shows(region(page, "dedicated"), "down");

    await page.getByRole("link", { name: "Tenants" }).click();
    await press(page, "New tenant");
    await page.getByLabel("Name").fill("globex");
    await press(page, "Create the tenant");
    const key = await page.getByRole("group", { name: "STEPWELL_KEY" }).locator("code").innerText();
    await press(page, "Close");
    await page.getByRole("link", { name: "globex" }).click();
    await press(page, "Assign a fleet");
    await page.getByRole("combobox", { name: "Fleet" }).selectOption("dedicated");
    await press(page, "Assign");
    await shows(region(page, "Fleet"), "dedicated fleet dedicated");
    await press(page, "Change quotas");
    await page.getByLabel("Triggers a second").fill("25");
    await press(page, "Save");
    await shows(region(page, "Quotas"), /second\s*25/);

    const answer = await fetch(`${server.url}/api/environment`, { headers: { authorization: `Bearer ${key}` } });
    expect(await answer.json()).toMatchObject({
      tenant: "globex",
      fleet: "dedicated",
      quotas: { triggersPerSecond: 25 },
    });
  });

  test("changes settings, sends an event and pauses a schedule", async () => {
    const page = await visit("/settings");
    await press(page, "Change");
    await page.getByLabel("Keep ended runs for").fill("7 days");
    await press(page, "Save");
    await shows(region(page, "Retention"), "7d");

    await go(page, "/settings/variables");
    await press(page, "New variable");
    await page.getByLabel("Name").fill("__proto__");
    await page.getByLabel("Value").fill("hunter2");
    await press(page, "Save");
    await rowOf(page, "__proto__").waitFor();
    await go(page, "/settings/audit");
    await rowOf(page, "variable").waitFor();

    await go(page, "/events");
    await press(page, "Send an event");
    await page.getByLabel("Event type", { exact: true }).fill("cart.abandoned");
    await press(page, "Send");
    await rowOf(page, "cart.abandoned").getByRole("link", { name: "1 run" }).click();
    await rowOf(page, "send-reminder").waitFor();

    await go(page, "/workflows");
    await press(region(page, "Schedules"), "Pause");
    await shows(region(page, "Schedules"), "Paused");
  });

  test("disables what a role may not do, and says why", async () => {
    const admin = await visit("/settings/keys");
    await press(admin, "New key");
    await admin.getByLabel("Name").fill("on call");
    await press(admin, "Make the key");
    const key = await admin.getByRole("group", { name: "STEPWELL_KEY" }).locator("code").innerText();

    const page = await visit("/workflows/ping", key);
    const trigger = page.getByRole("button", { name: "Trigger" });
    expect(await trigger.isDisabled()).toBe(true);
    await trigger.press("Enter");
    await shows(page.getByRole("status"), "This needs a key with the trigger role. You are signed in with a read key.");
    expect(await page.getByRole("dialog").count()).toBe(0);
    await go(page, "/settings/keys");
    await shows(page.getByRole("main"), "This needs a key with the admin role.");
  });

  test("works by keyboard alone", async () => {
    const page = await visit("/runs");
    const focused = () => page.evaluate(() => document.activeElement?.textContent ?? "");
    async function tabTo(text: string) {
      for (let presses = 0; presses < 20 && !(await focused()).startsWith(text); presses++)
        await page.keyboard.press("Tab");
      expect(await focused()).toContain(text);
    }
    await page.getByRole("option", { name: "ship-order" }).waitFor({ state: "attached" });
    await page.keyboard.press("/");
    await page.keyboard.type("ship-o");
    await page.keyboard.press("Enter");
    await page.getByRole("heading", { name: "ship-order" }).waitFor();
    await tabTo("Trigger");
    await page.keyboard.press("Enter");
    await page.keyboard.press("Escape");
    await page.getByRole("dialog").waitFor({ state: "detached" });
    expect(await focused()).toBe("Trigger");
    await page.keyboard.press("Enter");
    await tabTo("Start the run");
    await page.keyboard.press("Enter");
    await shows(region(page, "State"), "Completed in");
    await shows(region(page, "Timeline"), /Completed\s*print label/);
    await tabTo("Completedquote carriers");
    for (const key of ["ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key);
    await shows(region(page, "Step"), "print label");
  });
});
