import { EventEmitter, once } from "node:events";
import {
  buildSite,
  Chromium,
  chromiumPath,
  type EngineName,
  engines,
  lacks,
  serveFolder,
  startTestServer,
  temporaryFolder,
} from "../../harness/index.ts";
import type { Check } from "../check.ts";
import { figure, inFlight, median, timeMs } from "../measure.ts";

const fixture = new URL("../reactions.fixture.ts", import.meta.url);

/** The promises that are made in seconds. Each is judged by its slowest try. */
export default async function ({ quick }: { quick: boolean }): Promise<Check[]> {
  const tries = quick ? 2 : 10;
  const site = temporaryFolder();
  const step = new EventEmitter();
  const { url, close } = await serveFolder(site, (request, response) => response.end(() => step.emit(request.url!)));
  /** How long after `act` begins the step tells this news. */
  const timeTo = (news: string, act: () => Promise<unknown>) =>
    timeMs(() => Promise.all([once(step, `/${news}`), act()]));

  async function cancels(engine: EngineName): Promise<number[]> {
    const server = await startTestServer({ engine });
    try {
      const tenant = await server.createTenant();
      await tenant.deploy(fixture);
      return await inFlight(tries, 1, async (n) => {
        await timeTo("began", () => tenant.trigger("watchful", url, { runId: `run-${n}` }));
        return timeTo("aborted", () => tenant.post(`/api/runs/run-${n}/cancel`));
      });
    } finally {
      await server.close();
    }
  }

  async function takeovers(): Promise<number[]> {
    await buildSite(fixture, site);
    const chromium = new Chromium();
    try {
      const context = await chromium.start();
      const openTab = async () => {
        const page = await context.newPage();
        await page.goto(`${url}/stepwell.js`);
        await page.evaluate(
          `import("./stepwell.js").then(async ({ connect }) => void (window.client = await connect()))`,
        );
        return page;
      };
      let leader = await openTab();
      return await inFlight(tries, 1, async () => {
        const closing = leader;
        const trigger = `client.trigger("watchful", "${url}").then((run) => void (window.run = run))`;
        leader = await openTab();
        await timeTo("began", () => leader.evaluate(trigger));
        const ms = await timeTo("began", () => closing.close());
        await timeTo("aborted", () => leader.evaluate("run.cancel().then(() => {})"));
        await leader.evaluate("run.result().catch(() => {})");
        return ms;
      });
    } finally {
      await chromium.close();
    }
  }

  try {
    const checks: Check[] = [];
    for (const engine of engines)
      checks.push(slowest(`\`${engine}\`: from a cancel to the step's signal`, await cancels(engine), 1_000));
    if (lacks("Chromium", chromiumPath)) return checks;
    return [
      ...checks,
      slowest("From closing the leading tab to its step running in another", await takeovers(), 3_000),
    ];
  } finally {
    close();
  }
}

function slowest(name: string, times: number[], atMost: number): Check {
  return { name, value: Math.max(...times), unit: "ms", atMost, detail: `median ${figure(median(times))} ms` };
}
