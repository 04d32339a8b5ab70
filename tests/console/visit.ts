import type { BrowserContext, Locator, Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";

export const SHOP = new URL("./shop.fixture.ts", import.meta.url);

/** A tab that fails its test if a script throws, the content security policy is broken, or another host is asked. */
export async function openTab(context: BrowserContext, url: string, route = "/"): Promise<Page> {
  const page = await context.newPage();
  const faults: string[] = [];
  page.setDefaultTimeout(60_000);
  // With no GPU, a spinner keeps a core busy.
  await page.emulateMedia({ reducedMotion: "reduce" });
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(`${url}/`) || faults.push(request.url()));
  onTestFinished(() => expect(faults).toEqual([]));
  await page.goto(`${url}/console#${route}`);
  return page;
}

export async function signIn(page: Page, key: string): Promise<void> {
  await page.getByLabel("Key", { exact: true }).fill(key);
  await press(page, "Sign in");
  await page.getByRole("navigation", { name: "Sections" }).waitFor();
}

/** Changes the route without loading the page again. */
export function go(page: Page, route: string): Promise<void> {
  return page.evaluate((hash) => void location.assign(hash), `#${route}`);
}

export function press(within: Page | Locator, name: string | RegExp): Promise<void> {
  return within.getByRole("button", { name, exact: true }).click();
}

export function region(page: Page, name: string): Locator {
  return page.getByRole("region", { name, exact: true });
}

export function rowOf(page: Page, text: string): Locator {
  return page.getByRole("row").filter({ hasText: text });
}

/** Waits until one element holds the text. */
export async function shows(element: Locator, text: string | RegExp): Promise<void> {
  await element
    .filter({ hasText: text })
    .first()
    .waitFor()
    .catch(async () => {
      throw new Error(`${element} never showed ${text}. It has: ${await element.allInnerTexts()}`);
    });
}

export function shownRunId(page: Page): string {
  return decodeURIComponent(/#\/runs\/([^?]+)/.exec(page.url())![1]!);
}
