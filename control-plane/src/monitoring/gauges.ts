import { count, sql } from "drizzle-orm";
import type { Dependencies } from "../dependencies.ts";
import { healthOf, listFleets } from "../fleets/fleets.ts";
import { runCounts } from "../run-index/tables.ts";
import { tenants } from "../tenants/tables.ts";
import { metric, type Sample } from "./metrics.ts";

/** The metrics that are read from the database and the runners, and so are the same on every control plane. */
export async function gauges(deps: Dependencies): Promise<string> {
  return (await storedGauges(deps)) + (await runnerGauges(deps));
}

async function storedGauges({ db }: Dependencies): Promise<string> {
  const { scope, status } = runCounts;
  const tenant = sql<string>`substr(${scope}, 1, instr(${scope}, '/') - 1)`;
  const [standings, runs] = await db.batch([
    db.select({ status: tenants.status, value: count() }).from(tenants).groupBy(tenants.status),
    db
      .select({ tenant, status, value: sql<number>`sum(${runCounts.runs})` })
      .from(runCounts)
      .groupBy(tenant, status),
  ]);
  return (
    metric("tenants", "gauge", "Tenants.", standings.map(toSample)) +
    metric("runs", "gauge", "Runs that are kept.", runs.map(toSample))
  );
}

function toSample({ value, ...labels }: { value: number; status: string }): Sample {
  return [labels, value];
}

async function runnerGauges(deps: Dependencies): Promise<string> {
  // Asking a container would wake it, and a scrape every few seconds would never let it sleep.
  const fleets = (await listFleets(deps)).filter(({ target }) => target?.kind !== "containers");
  const answers = await Promise.all(
    fleets.map(async (fleet) => (await healthOf(deps, fleet)).map((health) => ({ ...health, fleet: fleet.id }))),
  );
  const runners = answers.flat().map((runner) => ({ ...runner, up: runner.status === "up" ? 1 : 0 }));
  const gauge = (field: "up" | "executing" | "queued" | "capacity", help: string): string => {
    const samples = runners.flatMap(({ fleet, runner, [field]: value }): Sample[] =>
      value === undefined ? [] : [[{ fleet, runner }, value]],
    );
    return metric(`runner_${field}`, "gauge", help, samples);
  };
  return (
    gauge("up", "Whether a runner takes work.") +
    gauge("executing", "Executions at work on a runner.") +
    gauge("queued", "Executions that wait for a runner's capacity.") +
    gauge("capacity", "Executions that a runner can have at work.")
  );
}
