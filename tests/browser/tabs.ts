import { cpSync } from "node:fs";
import { join } from "node:path";
import type { BrowserClient } from "@stepwell/infra/browser";
import type { BrowserContext, Page } from "playwright-core";
import { onTestFinished } from "vitest";
import { buildSite, type Chromium, serveFolder, temporaryFolder, until } from "../harness/index.ts";

declare global {
  /** In a page that has called `connect`. */
  var client: BrowserClient;
}

let built: Promise<string> | undefined;

/** The fixture's static folder, for one test, on an origin of its own and so with storage of its own. */
export async function newSite() {
  built ??= (async () => {
    const out = temporaryFolder();
    await buildSite(new URL("./workflows.fixture.ts", import.meta.url), out);
    return out;
  })();
  const root = temporaryFolder();
  const folder = join(root, "app");
  cpSync(await built, folder, { recursive: true });
  const server = await serveFolder(root);
  onTestFinished(server.close);
  return { folder, origin: server.url, url: `${server.url}/app/`, stop: server.close };
}

/** Stops the site and turns the network off until the test ends. */
export async function goOffline(chromium: Chromium, site: { stop(): void }) {
  site.stop();
  await chromium.context.setOffline(true);
  onTestFinished(() => chromium.context.setOffline(false));
}

/** A tab that is closed when its test ends. */
export async function visit(context: BrowserContext, url: string): Promise<Page> {
  const page = await context.newPage();
  onTestFinished(() => page.close().catch(() => {}));
  await page.goto(url);
  return page;
}

/** Sets the page's `client`, or gives the error that `connect` rejects with. `options` is source text. */
export function tryConnect(page: Page, options = ""): Promise<unknown> {
  return page.evaluate(`import("./stepwell.js").then(({ connect, StorageError }) => connect(${options}).then(
    (connected) => void (window.client = connected),
    (error) => ({ isStorageError: error instanceof StorageError, code: error.code, message: error.message }),
  ))`);
}

export async function connect(page: Page): Promise<Page> {
  const error = await tryConnect(page);
  if (error) throw new Error(JSON.stringify(error));
  return page;
}

export const openTab = async (context: BrowserContext, url: string) => connect(await visit(context, url));

export const trigger = (page: Page, workflowId: string, input?: unknown): Promise<string> =>
  page.evaluate(async ([id, value]) => (await client.trigger(id, value)).id, [workflowId, input] as const);

export const runOf = (page: Page, id: string) => page.evaluate((runId) => client.runs.get(runId), id);

export const reaches = (page: Page, id: string, status: string) =>
  until(async () => {
    const run = await runOf(page, id);
    return run.status === status ? run : undefined;
  });

export const listed = (page: Page) => page.evaluate(async () => (await client.runs.list({ limit: 1000 })).runs);

/** How often a step of the fixture has noted `name`. */
export const timesOf = (page: Page, name: string): Promise<number> =>
  page.evaluate(`import("./workflows.js").then(({ timesOf }) => timesOf(${JSON.stringify(name)}))`);

export const noted = (page: Page, name: string, times = 1) => until(async () => (await timesOf(page, name)) >= times);
