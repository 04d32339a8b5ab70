import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import type { BrowserContext, Page } from "playwright-core";
import { describe, expect, onTestFinished, test } from "vitest";
import { press, region, shows } from "../console/visit.ts";
import { repository, serveFolder, temporaryFolder } from "../harness/index.ts";
import { visit } from "./tabs.ts";

const cwd = join(repository, "examples/offline-app");
const run = promisify(execFile);
const rowsOf = (page: Page) => () => region(page, "History").getByRole("listitem").allInnerTexts();

/** `examples/offline-app`, built with Vite from the packaged entries. It shares the browser of the file that calls it. */
export function describeExample(context: () => BrowserContext) {
  describe("the offline example", () => {
    test("type-checks against the package's declarations", async () => {
      const { stdout, code = 0 } = await run(join(repository, "node_modules/.bin/tsc"), ["-p", cwd]).catch((no) => no);
      expect({ stdout, code }).toEqual({ stdout: "", code: 0 });
    });

    test("shows progress and history offline, across a reload and in two tabs, and restores a backup", async () => {
      const out = temporaryFolder();
      await run(process.execPath, ["node_modules/vite/bin/vite.js", "build", "--outDir", out], {
        cwd,
        env: { ...process.env, NODE_ENV: "production" },
      });
      const server = await serveFolder(out);
      onTestFinished(server.close);
      const page = await visit(context(), server.url);
      await page.getByText("No counts yet.").waitFor();
      server.close();

      await press(page, "Start");
      await shows(page.getByRole("status"), "primes so far");
      expect(Number(await page.getByRole("progressbar").getAttribute("value"))).toBeGreaterThan(0);
      await page.reload();
      const other = await visit(context(), server.url);
      const counted = expect.stringMatching(/Below 10,000,000.*664,579 primes.*Completed/s);
      for (const tab of [page, other]) await expect.poll(rowsOf(tab)).toEqual([counted]);
      const [download] = await Promise.all([other.waitForEvent("download"), press(other, "Save a backup")]);

      await other.getByRole("combobox").selectOption("100000000");
      await press(other, "Start");
      await shows(page.getByRole("status"), "primes so far");
      await press(page, "Cancel");
      await expect.poll(rowsOf(other)).toEqual([expect.stringMatching(/100,000,000.*Cancelled/s), counted]);

      await Promise.all([page.waitForEvent("load"), page.locator("[type=file]").setInputFiles(await download.path())]);
      for (const tab of [page, other]) await expect.poll(rowsOf(tab)).toEqual([counted]);
    });
  });
}
