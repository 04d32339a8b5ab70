import { spawnSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { engines } from "../../harness/index.ts";
import type { Check } from "../check.ts";
import { fixture, startStepwell } from "../contenders/stepwell.ts";
import { figure, inFlight, median, timeMs } from "../measure.ts";
import { throughput } from "../workloads.ts";

/** The first run of a tenant that has no process, no cached bundle and no cached key, on a server that is warm. */
export default async function ({ quick }: { quick: boolean }): Promise<Check[]> {
  const checks: Check[] = [];
  for (const engine of engines) {
    const stepwell = await startStepwell({ engine });
    try {
      const tenants = await inFlight(quick ? 2 : 9, 1, async () => {
        const tenant = await stepwell.server.createTenant();
        await tenant.deploy(fixture);
        return tenant;
      });
      await stepwell.server.restart();
      await throughput(stepwell, 64);
      const [nodeMs, firstMs]: [number[], number[]] = [[], []];
      for (const tenant of tenants) {
        // The runner keeps one Node process ready for whichever tenant comes next. This lets it start another.
        await sleep(1000);
        nodeMs.push(await timeMs(() => spawnSync(process.execPath, ["-e", "0"], { env: {} })));
        const first = async () => {
          if ((await tenant.run("sequence", { steps: 3 })).output !== 6) throw new Error("A first run went wrong");
        };
        firstMs.push(await timeMs(first));
      }
      checks.push({
        name: `\`${engine}\`: a cold tenant's first run, against \`node -e 0\``,
        value: median(firstMs) / median(nodeMs),
        atMost: 3,
        detail: `${figure(median(firstMs))} and ${figure(median(nodeMs))} ms`,
      });
    } finally {
      await stepwell.close();
    }
  }
  return checks;
}
