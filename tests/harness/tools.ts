import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Browser, LaunchOptions } from "playwright-core";

/** The path of the first of these programs that is installed. */
export function findTool(...names: string[]): string | undefined {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin", "/sbin"];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** For `describe.skipIf(lacks("Docker", findTool("docker")))`. A skip is loud, and in CI it is a failure. */
export function lacks(what: string, present: unknown): boolean {
  if (present) return false;
  if (process.env.CI === "true") throw new Error(`These tests need ${what}, and CI may skip nothing.`);
  process.stderr.write(`\n*** SKIPPED: some tests need ${what}, which this machine lacks. ***\n\n`);
  return true;
}

export const chromiumPath = process.env.CHROMIUM ?? findTool("chromium", "chromium-browser", "google-chrome");

export async function launchChromium(options: LaunchOptions = {}): Promise<Browser> {
  const { chromium } = await import("playwright-core");
  return chromium.launch({ executablePath: chromiumPath, ...options });
}
