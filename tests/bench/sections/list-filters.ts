import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { startServer } from "@stepwell/infra/machine";
import type { IndexUpdate } from "@stepwell/orchestrator";
import { Api, temporaryFolder } from "../../harness/index.ts";
import type { Check } from "../check.ts";
import { figure, median, timeMs } from "../measure.ts";

const SMALL = 10_000;
const PAGE = 50;
const SPAN_MS = 20 * 86_400_000;
const start = Date.now() - SPAN_MS;

/** What the first page of each list filter costs over HTTP in a large index, against a small one. */
export default async function ({ quick }: { quick: boolean }): Promise<Check[]> {
  const size = quick ? 100_000 : 1_000_000;
  const small = await serverWith(SMALL);
  const large = await serverWith(size);
  try {
    const { failures } = await small.api.get("/api/stats/failures");
    const filters = {
      "no filter": "",
      workflow: "workflowId=w1",
      "two workflows": "workflowId=w1&workflowId=w2",
      status: "status=completed",
      "rare status": "status=cancelled",
      tag: "tag=t1",
      "rare tag": "tag=rare",
      label: "label.region=r1",
      "rare label": "label.customer=rare",
      version: "version=v0",
      since: `since=${start + SPAN_MS / 2}`,
      until: `until=${start + SPAN_MS / 2}`,
      parent: "parent=first",
      failure: `failure=${failures[0].id}`,
      "workflow and status": "workflowId=w1&status=failed",
      "label and rare status": "label.region=r1&status=cancelled",
    };
    const checks: Check[] = [];
    for (const [name, query] of Object.entries(filters)) {
      const timings: number[][] = [[], []];
      for (let round = 0; round < 100; round++) {
        for (const [side, { api }] of [small, large].entries()) {
          const firstPage = async () => {
            const { runs } = await api.get(`/api/runs?limit=${PAGE}&${query}`);
            if (runs.length !== PAGE) throw new Error(`The filter "${name}" gave ${runs.length} runs.`);
          };
          timings[side]!.push(await timeMs(firstPage));
        }
      }
      const [smallMs, largeMs] = timings.map(median) as [number, number];
      checks.push({
        name: `First page among ${figure(size)} runs against ${figure(SMALL)}: ${name}`,
        value: largeMs / smallMs,
        atMost: 2,
        detail: `${figure(largeMs)} ms against ${figure(smallMs)} ms`,
      });
    }
    return checks;
  } finally {
    await small.close();
    await large.close();
  }
}

/** A real server, whose index is fed through the call that runs use. The runs themselves are made up. */
async function serverWith(size: number) {
  const data = temporaryFolder();
  const dist = fileURLToPath(new URL("../../../dist", import.meta.url));
  const server = await startServer({ data, dist, defaultEngine: "sqlite", host: "127.0.0.1", port: 0, log() {} });
  const { tenant, environment, key } = await server.controlPlane.provision("bench");
  for (let from = 0; from < size; from += 10_000) {
    const updates = Array.from({ length: 10_000 }, (_, n) => updateOf({ tenant, environment }, from + n, size));
    await Promise.all(updates.map((update) => server.controlPlane.index(update)));
  }
  return {
    api: new Api(server.url, key),
    async close() {
      await server.close();
      rmSync(data, { recursive: true });
    },
  };
}

/** The rare runs are the oldest 200, so that a filter without an index would have to pass every other run. */
function updateOf(scope: IndexUpdate["scope"], n: number, size: number): IndexUpdate {
  const rare = n < 200;
  const status = rare ? "cancelled" : n % 11 === 0 ? "failed" : "completed";
  const createdAt = start + Math.floor((n / size) * SPAN_MS);
  return {
    scope,
    revision: 1,
    usage: { steps: 3, computeMs: 30, storedBytes: 1_000 },
    run: {
      id: crypto.randomUUID(),
      workflowId: `w${n % 5}`,
      workflowVersion: `v${Math.floor((n / size) * 10)}`,
      status,
      input: { order: n },
      error: status === "completed" ? null : { name: "Error", message: `Order ${n} was declined` },
      progress: null,
      labels: { region: `r${n % 3}`, customer: rare ? "rare" : `c${n % 1_000}` },
      tags: [rare ? "rare" : `t${n % 7}`],
      waitingOn: null,
      createdAt,
      startedAt: createdAt,
      completedAt: createdAt + 100,
      source: rare ? { type: "child", id: "first" } : { type: "api" },
      steps: { started: 3, completed: 3 },
    },
  };
}
