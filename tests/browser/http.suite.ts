import type { BrowserContext } from "playwright-core";
import { describe, expect, test } from "vitest";
import { press, region, rowOf, shows } from "../console/visit.ts";
import { connect, newSite, openTab, reaches, trigger, visit } from "./tabs.ts";

/** What the service worker adds. It shares the browser of the file that calls it. */
export function describeHttp(context: () => BrowserContext) {
  describe("over HTTP", () => {
    test("a page with no client uses fetch and EventSource, and its stream outlives the leader", async () => {
      const { url } = await newSite();
      const leader = await openTab(context(), url);
      const [heir, plain] = [await openTab(context(), url), await visit(context(), url)];
      const post = (path: string, body: object) =>
        plain.evaluate(
          async ([to, json]) => {
            const response = await fetch(to!, { method: "POST", body: json });
            return { status: response.status, ...(await response.json()) };
          },
          [path, JSON.stringify(body)],
        );
      expect(await post("api/runs", { workflowId: "nope" })).toMatchObject({ status: 404, error: "unknown_workflow" });
      const { id } = await post("api/runs", { workflowId: "gated" });
      await plain.evaluate(`window.frames_ = [];
        new EventSource("api/runs/${id}/subscribe").onmessage = ({ data, target }) => {
          frames_.push(JSON.parse(data));
          if (frames_.at(-1).type === "run.completed") target.close();
        };`);
      await plain.waitForFunction('frames_.some(({ type }) => type === "run.waiting")');

      await leader.close();
      await heir.evaluate((runId) => client.runs.signal(runId, "go", "went"), id);
      await plain.waitForFunction('frames_.some(({ type }) => type === "run.completed")');
      const types: string[] = await plain.evaluate("frames_.map(({ type }) => type)");
      const once = ["run.created", "step.completed", "run.completed"];
      expect(types.filter((type) => once.includes(type))).toEqual(once);

      const { steps } = await heir.evaluate((runId) => client.runs.steps(runId), id);
      expect(steps[0]!.output).toMatch(`${url}t/`);
    });

    test("a navigation, which any site can cause, gets no key", async () => {
      const { url } = await newSite();
      await openTab(context(), url);
      const page = await visit(context(), url);
      expect((await page.goto(`${url}api/runs`))!.status()).toBe(401);
      expect((await page.goto(`${url}api/database`))!.status()).toBe(404);
    });

    test("it answers after a hard reload, which goes round the service worker", async () => {
      const page = await openTab(context(), (await newSite()).url);
      const loaded = page.waitForEvent("load");
      await (await context().newCDPSession(page)).send("Page.reload", { ignoreCache: true });
      await loaded;
      expect(await page.evaluate(() => navigator.serviceWorker.controller)).toBeNull();
      await connect(page);
      expect(await page.evaluate(async () => (await fetch("api/runs")).status)).toBe(200);
    });

    test("the folder's console opens offline with no sign-in, shows runs live, and starts one", async () => {
      const site = await newSite();
      const app = await openTab(context(), site.url);
      site.stop();
      const earlier = await reaches(app, await trigger(app, "echo", "hello"), "completed");
      const page = await visit(context(), `${site.url}console/#/runs`);
      await shows(rowOf(page, earlier.id), "Completed");
      await rowOf(page, await trigger(app, "gated")).waitFor();
      const sections = await page.getByRole("banner").getByRole("link").allInnerTexts();
      expect(sections).toEqual(["Overview", "Runs", "Workflows", "Events"]);

      await app.close();
      await page.goto(`${site.url}console/#/workflows/echo`);
      await press(page, "Trigger");
      await page.getByLabel("Input", { exact: true }).fill('"from the console"');
      await press(page, "Start the run");
      await shows(region(page, "State"), /Completed in .* after 1 step/);
      await shows(region(page, "Details"), "from the console");
    });
  });
}
