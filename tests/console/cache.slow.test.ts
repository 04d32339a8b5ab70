import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { type BrowserContext, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import {
  chromiumPath,
  lacks,
  startTestServer,
  type TestServer,
  type TestTenant,
  temporaryFolder,
  until,
} from "../harness/index.ts";
import { go, openTab, press, region, rowOf, SHOP, shows, signIn } from "./visit.ts";

describe.skipIf(lacks("Chromium", chromiumPath))("the console's cache", () => {
  let server: TestServer;
  let shop: TestTenant;

  beforeAll(async () => {
    server = await startTestServer();
    shop = await server.createTenant("shop");
    await shop.deploy(SHOP);
    await shop.run("ping", undefined, { runId: "first-run" });
  });

  afterAll(() => server?.close());

  /** A browser profile on disk, and a way to start Chromium on it, again and again. */
  function profile() {
    const folder = temporaryFolder();
    let context: BrowserContext | undefined;
    onTestFinished(async () => {
      await context?.close();
      rmSync(folder, { recursive: true, maxRetries: 5 });
    });
    async function launch(): Promise<BrowserContext> {
      await context?.close();
      context = await chromium.launchPersistentContext(folder, { executablePath: chromiumPath });
      return context;
    }
    return { folder, launch };
  }

  /** Waits until all that was current at this moment is on disk, the console's own files included. */
  async function stored(page: Page): Promise<void> {
    const now = Date.now();
    await until(() => page.evaluate((after) => Number(localStorage.getItem("stepwell.syncedAt")) > after, now));
    await page.evaluate(() => navigator.serviceWorker.ready.then(() => {}));
  }

  function leftovers(page: Page) {
    return page.evaluate(async () => {
      const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle("stepwell", { create: true });
      return [
        ...(await Array.fromAsync(folder.keys())).map(decodeURIComponent),
        ...Object.keys(localStorage),
        ...Object.keys(sessionStorage),
        ...(await caches.keys()),
        ...(await indexedDB.databases()).map(({ name }) => name),
        ...(await navigator.serviceWorker.getRegistrations()).map(({ scope }) => scope),
      ];
    });
  }

  /** Every view that reaches the tabs of a browser, by HTTP or by WebSocket, and every list of runs. */
  function watchTransfers(context: BrowserContext): string[] {
    const transfers: string[] = [];
    const note = (views = []) => transfers.push(...views.map(({ kind, id }) => `${kind} ${id}`));
    context.on("response", async (response) => {
      const { pathname } = new URL(response.url());
      if (pathname === "/api/runs") transfers.push("a list of runs");
      if (pathname === "/api/views/fetch") note((await response.json()).views);
    });
    context.on("page", (page) =>
      page.on("websocket", (socket) =>
        socket.on("framereceived", ({ payload }) => note(JSON.parse(String(payload)).changed)),
      ),
    );
    return transfers;
  }

  test("after 1,000 cached runs and 3 changes, reconnecting transfers those 3 views", {
    timeout: 300_000,
  }, async () => {
    const busy = await server.createTenant("busy");
    await busy.deploy(SHOP);
    await busy.run("ping", undefined, { runId: "oldest" });
    await busy.post("/api/runs/batch", { runs: Array(996).fill({ workflowId: "ping" }) });
    for (const runId of ["a", "b", "c"]) await busy.trigger("review-refund", undefined, { runId });
    const settled = (wanted) =>
      expect
        .poll(async () => (await busy.get("/api/stats/counts")).counts, { timeout: 200_000, interval: 250 })
        .toMatchObject(wanted);
    await settled({ completed: 997, waiting: 3 });

    const { launch } = profile();
    let context = await launch();
    let transfers = watchTransfers(context);
    let page = await openTab(context, server.url, "/runs");
    await signIn(page, busy.key);
    await page.getByRole("button", { name: "All 1,000" }).waitFor();
    await stored(page);
    expect(new Set(transfers.filter((view) => view.startsWith("run "))).size).toBe(1_000);

    context = await launch();
    for (const runId of ["a", "b", "c"]) await busy.post(`/api/runs/${runId}/cancel`);
    await settled({ cancelled: 3 });
    transfers = watchTransfers(context);
    page = await openTab(context, server.url, "/runs");
    await page.getByRole("button", { name: "Cancelled 3" }).waitFor();
    await stored(page);
    expect(transfers.sort()).toEqual(["run a", "run b", "run c"]);

    // One more run is pushed, and moves the oldest out of the window, from where the API gives it.
    const fetches: string[] = [];
    page.on("request", (request) => request.url().includes("/api/views") && fetches.push(request.url()));
    await busy.run("ping", undefined, { runId: "pushed" });
    await rowOf(page, "pushed").waitFor();
    expect(fetches).toEqual([]);
    await page.getByRole("button", { name: "All 1,001" }).waitFor();
    await until(async () => {
      await page
        .getByRole("table", { name: "Runs" })
        .evaluate(({ parentElement: box }) => box!.scrollTo(0, box!.scrollHeight));
      return rowOf(page, "oldest").count();
    });
    expect(transfers).toContain("a list of runs");
    expect(await page.getByRole("table", { name: "Runs" }).getAttribute("aria-rowcount")).toBe("1002");
  });

  test("with the server down, a restarted browser still shows the runs, read-only, and then catches up", async () => {
    const failed = await shop.run("sync-invoice", { currency: "NOK" });
    const { launch } = profile();
    let page = await openTab(await launch(), server.url);
    await signIn(page, shop.key);
    await shows(region(page, "Failures by error"), "NOK");
    await stored(page);
    const summary = page.waitForResponse((response) => response.request().postData()?.includes("summary") === true);
    await go(page, `/runs/${failed.id}`);
    await summary;
    await stored(page);

    await server.kill();
    await shows(page.getByRole("alert"), "Connection lost");
    page = await (await launch()).newPage();
    await page.goto(`${server.url}/console/`);
    await shows(page.locator("body"), /Connection lost\. Read-only, with data from \d+[sm] ago/);
    await shows(region(page, "Failures by error"), "NOK");
    await go(page, "/runs");
    await rowOf(page, "first-run").waitFor();
    await page.getByRole("link", { name: failed.id }).click();
    await shows(region(page, "Timeline"), /fetch invoice.*convert/);
    await shows(region(page, "Step"), /shop\.fixture\.ts:\d+/);
    expect(await page.getByRole("button", { name: "Retrigger" }).getAttribute("title")).toContain("read-only");

    await server.start();
    await page.getByRole("alert").waitFor({ state: "detached" });
    expect(await page.getByRole("button", { name: "Retrigger" }).isEnabled()).toBe(true);
    await go(page, "/runs");
    await rowOf(page, (await shop.run("ping")).id).waitFor();
  });

  test("holds no credential, and signing out leaves nothing, in any tab", async () => {
    const { folder, launch } = profile();
    const context = await launch();
    const page = await openTab(context, server.url, "/runs");
    await signIn(page, shop.key);
    const other = await openTab(context, server.url, "/runs");
    await rowOf(other, "first-run").waitFor();
    await stored(page);
    expect(await leftovers(page)).toContain("console/shop/production");
    const files = () =>
      readdirSync(join(folder, "Default", "File System"), { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map((entry) => readFileSync(join(entry.parentPath, entry.name), "latin1"))
        .join();
    const [cookie] = await context.cookies();
    expect(files()).toContain("first-run");
    for (const secret of [shop.key, cookie!.value])
      expect(files() + (await page.evaluate(() => JSON.stringify(localStorage)))).not.toContain(secret);

    await press(page, "Sign out");
    for (const tab of [page, other]) await tab.getByRole("heading", { name: "Sign in to Stepwell" }).waitFor();
    expect(await leftovers(page)).toEqual([]);
    expect(await context.cookies()).toEqual([]);
    expect(files()).not.toContain("first-run");
  });

  test("is wiped by a sign-out that cannot reach the server, which ends the session later", async () => {
    const context = await profile().launch();
    const page = await openTab(context, server.url, "/runs");
    await signIn(page, shop.key);
    await rowOf(page, "first-run").waitFor();
    await context.setOffline(true);
    await press(page, "Sign out");
    await shows(page.getByRole("main"), "The server could not be told.");
    expect(await leftovers(page)).toEqual(["stepwell.signOutOwed"]);

    await context.setOffline(false);
    await page.reload();
    await page.getByRole("heading", { name: "Sign in to Stepwell" }).waitFor();
    expect([await leftovers(page), await context.cookies()]).toEqual([[], []]);
  });

  test("is wiped when the key is revoked, or the cookie becomes another tenant's", async () => {
    const { id, key } = await shop.post("/api/keys", { role: "read" });
    const context = await profile().launch();
    const page = await openTab(context, server.url, "/runs");
    await signIn(page, key);
    await rowOf(page, "first-run").waitFor();
    await shop.call("DELETE", `/api/keys/${id}`);
    await shows(page.getByRole("main"), "You were signed out.");
    expect(await leftovers(page)).toEqual([]);

    await signIn(page, shop.key);
    await rowOf(page, "first-run").waitFor();
    const rival = await server.createTenant("rival");
    await context.request.post(`${server.url}/api/session`, { headers: { authorization: `Bearer ${rival.key}` } });
    await page.reload();
    await shows(page.getByRole("main"), "Nothing is deployed yet");
    await stored(page);
    expect((await leftovers(page)).filter((name) => name?.startsWith("console/"))).toEqual([
      "console/rival/production",
    ]);
  });

  test("is not needed: with no OPFS and no WebSocket the console works from the network", async () => {
    const context = await profile().launch();
    await context.routeWebSocket(/views/, (socket) => socket.close());
    await context.route("**/disk.worker-*.js", async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, body: `delete StorageManager.prototype.getDirectory;${await response.text()}` });
    });
    const page = await openTab(context, server.url, "/runs");
    const warning = page.waitForEvent("console", (message) => message.text().includes("keeps no local cache"));
    await signIn(page, shop.key);
    expect((await warning).text()).toContain("no private file system");
    await rowOf(page, "first-run").waitFor();
    await rowOf(page, (await shop.run("ping")).id).waitFor();
    expect(await page.getByRole("alert").count()).toBe(0);
  });
});
