import type { JournalEntry, OperationSpec, Outcome, Report, RunStatus } from "@stepwell/sdk/wire";
import { expect } from "vitest";
import type { Message, StartRequest } from "../../contracts/run.ts";
import { initialState } from "../initial-state.ts";
import type { RunState } from "../state.ts";
import { decide } from "./decide.ts";
import type { Effects } from "./decision.ts";
import type { LeaseUpdate, RunEvent } from "./run-event.ts";
import { waitingOnOf } from "./status.ts";

export interface TestRun {
  state: RunState;
  now: number;
  /** Of each decision so far. */
  effects: Effects[];
  on(event: RunEvent): Effects;
  hears(update: any, epoch?: number): Effects;
  reports(...reports: Report[]): Effects;
  play(input: Input): void;
}

/** A run that is created at time 0, and then driven through `decide` with no actor, storage or runner. */
export function newRun(request: Partial<StartRequest> = {}): TestRun {
  const scope = { tenant: "t", environment: "e" };
  const state = initialState(
    { scope, runId: "r", workflowId: "w", version: "v", policy: {}, input: "", source: { type: "api" }, ...request },
    0,
    { format: 1, seed: "s", tokenSecret: "t", executionPrefix: "x" },
  );
  const effects: Effects[] = [];
  const run: TestRun = {
    state,
    effects,
    now: 0,
    on(event: RunEvent): Effects {
      effects.push(decide(state, event, run.now));
      return effects.at(-1)!;
    },
    hears: (update: any, epoch = state.head.execution!.epoch) => run.on({ type: "execution", epoch, update }),
    reports(...reports: Report[]): Effects {
      if (state.head.execution!.runner === undefined) run.hears({ type: "placed", runner: "a" });
      return run.hears({ type: "reports", first: state.head.execution!.acked + 1, reports });
    },
    play(input: Input): void {
      if (Array.isArray(input)) input.forEach(run.play);
      else if (typeof input === "function") input(run);
      else run.on(input);
    },
  };
  run.on({ type: "created" });
  return run;
}

/** Something that happens to a run: an event, a function that makes events from the run's state, or several. */
export type Input = RunEvent | ((run: TestRun) => unknown) | Input[];

export interface Row {
  request?: Partial<StartRequest>;
  given?: Input;
  /** The effects that are checked are this input's. Without it they are those of the run's creation. */
  when?: Input;
  status: RunStatus;
  /** All the new entries, and all the new calls as `kind.method`. Each is expected to be empty unless it is given. */
  journal?: string[];
  calls?: string[];
  /** The rest are checked only if given. `notes` leaves out changes of status. */
  notes?: string[];
  logs?: unknown[];
  /** The code of the `Refusal` that `when` throws, and the code of the run's error. */
  refusal?: string;
  error?: string;
  /** Parts of the calls' arguments, the head, the origin, the open operations by key, and `waitingOn`. */
  sent?: object[];
  head?: object;
  origin?: object;
  open?: Record<string, object>;
  waitingOn?: object | null;
}

export type Case = [title: string, row: Row];

export function check([, { request, given = [], when, ...expected }]: Case): void {
  const { refusal, status, journal = [], calls = [], notes, logs, error, ...parts } = expected;
  const run = newRun(request);
  run.play(given);
  if (when) run.effects.length = 0;
  if (refusal) expect(() => run.play(when!)).toThrow(expect.objectContaining({ code: refusal }));
  else run.play(when ?? []);

  const { state, effects } = run;
  const sent = effects.flatMap((each) => each.calls);
  expect({
    status: state.head.status,
    journal: effects.flatMap((each) => each.journal.map(describeEntry)),
    calls: sent.map(({ to, method }) => `${to.kind}.${method}`),
    notes: notes && effects.flatMap((each) => each.notes.flatMap(describeNote)),
    logs: logs && effects.flatMap((each) => each.logs.map(({ message }) => message)),
    error: error && state.result?.error?.code,
  }).toEqual({ status, journal, calls, notes, logs, error });
  const actual = {
    sent: sent.map(({ argument }) => argument),
    head: state.head,
    origin: state.origin,
    open: Object.fromEntries(state.operations.entries()),
    waitingOn: waitingOnOf(state),
  };
  expect(pick(actual, parts)).toEqual(parts);
}

/** The fields of `actual` that `shape` names. Unlike in `toMatchObject`, `undefined` then matches an absent field. */
function pick(actual: any, shape: any): unknown {
  if (!actual || !shape || typeof shape !== "object" || "asymmetricMatch" in shape) return actual;
  if (Array.isArray(actual)) return actual.map((item, index) => pick(item, shape[index]));
  return Object.fromEntries(Object.keys(shape).map((key) => [key, pick(actual[key], shape[key])]));
}

function describeEntry(entry: JournalEntry): string {
  const outcome = "outcome" in entry ? entry.outcome : undefined;
  return [
    entry.type,
    "key" in entry && entry.key,
    (entry.type === "backoff" || entry.type === "attempt") && entry.attempt,
    outcome?.status,
    outcome?.status === "ok" ? outcome.value : outcome?.status === "error" && outcome.error.code,
    "remote" in entry && entry.remote && "remote",
    "compensable" in entry && entry.compensable && "compensable",
  ]
    .filter(Boolean)
    .join(" ");
}

function describeNote(note: Effects["notes"][number]): string[] {
  if (note.type === "status") return [];
  return [note.type === "progress" ? "progress" : `${note.type} ${note.name}`];
}

export const between = (least: number, most: number) => expect.toSatisfy((value) => value >= least && value <= most);

// Inputs.

/** Moves the clock, and then fires the alarm or applies `input`. */
export const at = (now: number, input: Input = { type: "alarm" }): Input => [(run) => (run.now = now), input];
export const times = (count: number, input: Input): Input => Array(count).fill(input);
export const cancel: Input = { type: "cancel" };
export const message = (channel: Message["channel"], name: string, payload = "1"): Input => ({
  type: "message",
  message: { channel, name, payload },
});

/** An update on the current execution. */
export const execution =
  (update: LeaseUpdate): Input =>
  (run) =>
    run.hears(update);
/** The execution's next reports. It is placed on the runner "a" first, if it has no runner. */
export const reports =
  (...batch: Report[]): Input =>
  (run) =>
    run.reports(...batch);
/** The body has seen the whole journal, and has only waits left. */
export const idle: Input = (run) => run.reports({ type: "idle", seen: run.state.head.ends.journal });

/** An update on the remote step "a". */
export const remote =
  (update: LeaseUpdate): Input =>
  (run) =>
    run.on({ type: "step", key: "step:a", epoch: leaseOfA(run).epoch, update });
export const remoteReports = (...batch: Report[]): Input => [
  remote({ type: "placed", runner: "b" }),
  (run) => run.play(remote({ type: "reports", first: leaseOfA(run).acked + 1, reports: batch })),
];
const leaseOfA = (run: TestRun) => (run.state.operations.get("step:a") as any).lease;

// Reports. An operation is named by its key, which is `kind:address`.

export function start(key: string, spec: object = {}): Report {
  const [kind, address] = key.split(":") as [string, string];
  const name = address.split("#")[0];
  const step = { attempt: 1, timeoutMs: 1_000 };
  const child = { workflowId: name, policy: {}, input: "", detach: false };
  const defaults = { step, compensation: step, child }[kind] ?? { name };
  return { type: "start", key, spec: { kind, ...defaults, ...spec } as OperationSpec };
}

export const ok = (value = "1") => ({ status: "ok", value }) as const;
export const failure = (code = "BOOM") => ({ error: { name: "Error", message: "Down", code } });
export const thrown = (code?: string) => ({ status: "error", ...failure(code) }) as const;
export const result = (key: string, outcome: Outcome = ok(), rest: object = {}): Report => ({
  type: "result",
  key,
  attempt: 1,
  durationMs: 0,
  outcome,
  ...rest,
});
export const returns = (outcome: Outcome = ok()): Report => ({ type: "return", outcome });
export const crashed = (rest: object = {}): Report => ({ type: "crashed", reason: "Down", ...rest });
