import type { JournalEntry, OpenCommand, Report, RunSeed } from "@stepwell/sdk/wire";
import { PROTOCOL } from "@stepwell/sdk/wire";
import type { Launcher } from "../executor/launcher.ts";

export const turn = () => new Promise((resolve) => setImmediate(resolve));

export function manualTimers() {
  let now = 0;
  const pending = new Set<{ at: number; fn: () => void }>();
  return {
    after(ms: number, fn: () => void) {
      const timer = { at: now + ms, fn };
      pending.add(timer);
      return () => void pending.delete(timer);
    },
    async advance(ms: number) {
      const end = now + ms;
      for (;;) {
        const [due] = [...pending].filter(({ at }) => at <= end).sort((a, b) => a.at - b.at);
        if (!due) break;
        pending.delete(due);
        now = due.at;
        due.fn();
      }
      now = end;
      await turn();
    },
  };
}

/** A launcher whose executions report what the test tells them to. */
export function fakeLauncher() {
  const all: Array<{
    open: OpenCommand;
    report(report: Report): void;
    fed: JournalEntry[];
    closed: boolean;
    aborted: boolean;
  }> = [];
  const launcher: Launcher = (open, report) => {
    const execution = { open, report, fed: [] as JournalEntry[], closed: false, aborted: false };
    all.push(execution);
    return {
      feed: (entries) => void execution.fed.push(...entries),
      abort: () => Object.assign(execution, { aborted: true }),
      close: () => Object.assign(execution, { closed: true }),
    };
  };
  return { all, launcher };
}

export const workload = { scope: { tenant: "acme", environment: "production" }, version: "v", variables: [] };

export function seedOf(id: string): RunSeed {
  return {
    id,
    workflowId: "w",
    labels: {},
    input: "",
    inputParsed: true,
    context: "",
    startedAt: 0,
    seed: "seed",
    renewed: [],
    tokens: { base: "", secret: "" },
    seeded: [],
    said: { count: 0, before: 0 },
  };
}

export function open(id: string, { runId = id, epoch = 1 } = {}): OpenCommand {
  return {
    type: "open",
    id,
    protocol: PROTOCOL,
    epoch,
    workload,
    task: { type: "run", run: seedOf(runId), replayTo: 0 },
  };
}

/** A remote step of the run "r", dispatched as a run actor does it. */
export function openStep(epoch: number, { key = "step:a", replayTo = 0 } = {}): OpenCommand {
  return { ...open(`r.${epoch}`, { epoch }), task: { type: "step", run: seedOf("r"), replayTo, key, attempt: 1 } };
}

export const log = (message: string): Report => ({ type: "log", level: "info", message });
export const start: Report = { type: "start", key: "step:a", spec: { kind: "step", attempt: 1, timeoutMs: 1000 } };
export const result = (value = "1"): Report => ({
  type: "result",
  key: "step:a",
  attempt: 1,
  outcome: { status: "ok", value },
  durationMs: 0,
});
export const entry = (seq: number): JournalEntry => ({ type: "input", seq, at: 0 });
