import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { chromiumPath, lacks, launchChromium, repository, startTestServer, type TestServer } from "../harness/index.ts";

const source = join(repository, "examples/react-app/src");

describe.skipIf(lacks("Chromium", chromiumPath))("the example React app", () => {
  let server: TestServer;
  let app: ChildProcess;
  let browser: Browser;
  let url: string;

  beforeAll(async () => {
    [server, browser] = await Promise.all([startTestServer(), launchChromium()]);
    const tenant = await server.createTenant();
    await tenant.deploy(join(source, "workflows.ts"));
    app = spawn(process.execPath, ["--conditions=@stepwell/source", join(source, "server.ts")], {
      env: { ...process.env, ...tenant.env, PORT: "0" },
      stdio: ["ignore", "pipe", "inherit"],
    });
    url = /http:\S+/.exec(String(await once(app.stdout!, "data")))![0];
  });
  afterAll(async () => {
    app?.kill();
    await browser?.close();
    await server?.close();
  });

  async function open(account: string) {
    const page = await browser.newPage();
    await page.goto(url);
    await page.getByRole("button", { name: account }).click();
    return page;
  }
  const upload = (page: Page, name: string, buffer: Buffer) =>
    page.locator("input[type=file]").setInputFiles({ name, mimeType: "text/csv", buffer });
  const rowsOf = (page: Page) => () => page.locator("[data-run]").allInnerTexts();
  const summaryOf = (page: Page) => () => page.locator("output").allInnerTexts();

  test("imports a file with live progress, and keeps each account's runs from the other", async () => {
    const [sales, support] = await Promise.all([open("Sales"), open("Support")]);
    await sales.getByRole("button", { name: "Import the sample" }).click();
    await sales.locator("output", { hasText: /\d+ of 36 rows/ }).waitFor();
    await expect.poll(summaryOf(sales)).toEqual(["34 imported, 2 skipped"]);
    expect(await sales.getByRole("list", { name: "Log" }).innerText()).toContain("Row 9 was skipped.");
    await expect.poll(rowsOf(sales)).toEqual([expect.stringMatching(/contacts\.csv.*34 imported.*Completed/s)]);

    const saved = Buffer.from('\ufeffName;Email\r\n"Café; Bar";cafe@example.com\r\n', "utf16le");
    await upload(support, "<b>excel</b>.csv", saved);
    await expect.poll(rowsOf(support)).toEqual([expect.stringMatching(/<b>excel<\/b>\.csv.*1 imported, 0 skipped/s)]);
    await upload(support, "wrong.csv", Buffer.from("name,phone\na,1\n"));
    await expect.poll(summaryOf(support)).toEqual([expect.stringContaining('no "email" column')]);

    const salesRun = await sales.locator("[data-run]").getAttribute("data-run");
    const statusFor = (page: Page) =>
      page.evaluate(async (id) => (await fetch(`/stepwell/api/runs/${id}`)).status, salesRun);
    expect([await statusFor(sales), await statusFor(support)]).toEqual([200, 404]);

    await sales.reload();
    await sales.getByRole("button", { name: "Delete" }).click();
    await sales.getByText("No imports here yet.").waitFor();
    await sales.getByRole("button", { name: "Support" }).click();
    await expect.poll(rowsOf(sales)).toHaveLength(2);
  });
});
