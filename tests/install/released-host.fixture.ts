// A runner as a user of release 0.1.0 could have written it, with that release's names only. It prints what it saw.
import { AsyncLocalStorage } from "node:async_hooks";
import { workflow } from "@stepwell/sdk";
import { createLauncher, describeBundle, type ExecutorHost, type Place } from "@stepwell/sdk/runtime";
import { digestOf, Executions, RunnerService, runnerPaths } from "@stepwell/sdk/serving";
import { pack, unpack } from "@stepwell/sdk/values";
import { type JournalEntry, PROTOCOL, type RunSeed, signatureHeaders } from "@stepwell/sdk/wire";

const used = new Set<string>();
const storage = new AsyncLocalStorage<Place>();
const host: ExecutorHost = {
  places: {
    run(place, fn) {
      used.add("places");
      return storage.run(place, fn);
    },
    getStore: () => storage.getStore(),
  },
  nextTurn(fn) {
    used.add("nextTurn");
    setImmediate(fn);
  },
  afterReports(fn) {
    used.add("afterReports");
    setImmediate(fn);
  },
};

const bundle = {
  arithmetic: workflow({
    id: "arithmetic",
    async run(start: number, ctx) {
      const doubled = await ctx.step("double", () => {
        storage.getStore()?.log("info", "from the host");
        return start * 2;
      });
      return ctx.step("add", () => doubled + 2);
    },
  }),
};
const launcher = createLauncher(async () => bundle, host);

/** Plays the engine: journals each step that the execution reports, until the body returns. */
function runToEnd(input: number): Promise<{ output: unknown; logs: string[] }> {
  const run: RunSeed = {
    id: "run-1",
    workflowId: "arithmetic",
    labels: {},
    input: pack(input),
    inputParsed: true,
    context: "",
    startedAt: 0,
    seed: "seed",
    renewed: [],
    tokens: { base: "", secret: "" },
    seeded: [],
    said: { count: 0, before: 0 },
  };
  const executions = new Executions(launcher);
  const logs: string[] = [];
  let seq = 0;
  return new Promise<{ output: unknown; logs: string[] }>((resolve, reject) => {
    const session = executions.connect((replies) => {
      for (const reply of replies) {
        if (reply.type !== "reports") continue;
        const entries: JournalEntry[] = [];
        for (const report of reply.reports) {
          const entry = { seq: ++seq, at: 0 };
          if (report.type === "start") entries.push({ ...entry, type: "start", key: report.key, kind: "step" });
          else if (report.type === "result")
            entries.push({ ...entry, type: "settle", key: report.key, outcome: report.outcome });
          else if (report.type === "log") logs.push(report.message);
          else if (report.type === "return" && report.outcome.status === "ok")
            resolve({ output: unpack(report.outcome.value), logs });
          else if (report.type !== "idle") reject(new Error(JSON.stringify(report)));
        }
        session.receive({ type: "journal", id: reply.id, entries, ack: reply.n + reply.reports.length - 1 });
      }
    });
    const workload = { scope: { tenant: "acme", environment: "production" }, version: "v1", variables: [] };
    const task = { type: "run", run, replayTo: 0 } as const;
    session.receive({ type: "open", id: "execution-1", protocol: PROTOCOL, epoch: 1, workload, task });
  }).finally(() => executions.close());
}

/** Runs the second step alone, through a signed `POST /step`. */
async function postStep(): Promise<unknown> {
  const secret = "a secret for this test";
  const service = new RunnerService({
    launcher,
    secret,
    readJournal: () => Promise.reject(new Error("The request holds its journal.")),
    status: () => ({ capacity: 1, executing: 0, queued: 0, draining: false, warm: [] }),
  });
  const step = { runId: "run-2", workflowId: "arithmetic", workflowVersion: "v1", stepId: "add", attempt: 1, input: 0 };
  const journal = { stepResults: { double: { status: "ok", output: 5 } } };
  const body = new TextEncoder().encode(JSON.stringify({ ...step, journal }));
  const request = { method: "POST", path: runnerPaths.step, bodySha256: await digestOf(body) };
  const init = { method: "POST", headers: signatureHeaders(secret, request), body };
  const response = await service.fetch(new Request(`http://runner.invalid${runnerPaths.step}`, init));
  service.close();
  return response.json();
}

const workflows = describeBundle(bundle).workflows.map(({ id }) => id);
console.log(JSON.stringify({ workflows, run: await runToEnd(20), step: await postStep(), used: [...used].sort() }));
