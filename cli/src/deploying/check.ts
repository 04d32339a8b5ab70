import type { CheckedRun, CheckPage, RunFilter } from "@stepwell/sdk/api";
import { hasEnded } from "@stepwell/sdk/wire";
import type { Api } from "../connection/api.ts";
import { plural } from "../terminal/format.ts";
import { bold, dim, green, red, yellow } from "../terminal/style.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { describeDivergence } from "../watching/describe.ts";

const SAMPLE_RUNS = 5;

/** Runs that stop at the same place for the same reason. */
interface Divergence {
  step?: string;
  reason?: string;
  count: number;
  /** The ids of the first few runs. */
  runs: string[];
}

interface Verdict {
  compatible: number;
  incompatible: number;
  divergences: Divergence[];
}

export interface CheckReport {
  /** Whether every unfinished run would carry on. Ended runs are reported, but do not count. */
  compatible: boolean;
  workflows: Array<{ workflowId: string; unfinished: Verdict; recent: Verdict }>;
}

/** Has runners replay every unfinished run, and the last `recent` completed ones, on a stored version. */
export async function checkVersion(
  api: Api,
  terminal: Terminal,
  version: string,
  recent: number,
): Promise<CheckReport> {
  const workflows = new Map<string, CheckReport["workflows"][number]>();
  let checked = 0;

  async function check(filter: RunFilter, most: number): Promise<void> {
    let cursor: string | undefined;
    for (let left = most; left > 0; ) {
      terminal.status(`Replaying journals on ${version}: ${plural(checked, "run")} so far`);
      const body = { workflowVersion: version, filter, cursor, limit: Math.min(left, 25) };
      const page: CheckPage = await api.post("/api/checks", body);
      for (const run of page.runs) {
        const { workflowId } = run;
        const entry = workflows.get(workflowId) ?? { workflowId, unfinished: noVerdict(), recent: noVerdict() };
        workflows.set(workflowId, entry);
        count(hasEnded(run.status) ? entry.recent : entry.unfinished, run);
      }
      checked += page.runs.length;
      left = page.nextCursor === null ? 0 : left - page.runs.length;
      cursor = page.nextCursor ?? undefined;
    }
  }

  await check({ status: ["queued", "running", "waiting", "stopping"] }, Number.POSITIVE_INFINITY);
  await check({ status: ["completed"] }, recent);
  terminal.status(undefined);
  const sorted = [...workflows.values()].sort((a, b) => (a.workflowId < b.workflowId ? -1 : 1));
  return { compatible: sorted.every(({ unfinished }) => unfinished.incompatible === 0), workflows: sorted };
}

function noVerdict(): Verdict {
  return { compatible: 0, incompatible: 0, divergences: [] };
}

function count(verdict: Verdict, { compatible, step, reason, runId }: CheckedRun): void {
  verdict[compatible ? "compatible" : "incompatible"]++;
  if (compatible) return;
  const known = verdict.divergences.find((other) => other.step === step && other.reason === reason);
  const divergence = known ?? { step, reason, count: 0, runs: [] };
  if (!known) verdict.divergences.push(divergence);
  if (divergence.count++ < SAMPLE_RUNS) divergence.runs.push(runId);
}

export function describeCheck({ workflows }: CheckReport): string {
  if (workflows.length === 0) return dim("There are no unfinished or recent runs to replay.");
  const describe = (verdict: Verdict, noun: string, outcome: string, mark: string): string[] => [
    ...(verdict.compatible > 0 ? [`  ${green("✓")} ${plural(verdict.compatible, noun)} ${outcome}`] : []),
    ...verdict.divergences.flatMap(({ step, reason, count, runs }) => [
      `  ${mark} ${plural(count, noun)} would ${describeDivergence({ step, reason })}`,
      dim(`    ${runs.join(", ")}${count > runs.length ? ", …" : ""}`),
    ]),
  ];
  const lines = workflows.flatMap(({ workflowId, unfinished, recent }) => [
    bold(workflowId),
    ...describe(unfinished, "unfinished run", "would carry on", red("✗")),
    ...describe(recent, "completed run", "would replay", yellow("!")),
  ]);
  return lines.join("\n");
}
