import type { AnyWorkflow, PollOptions, StepOptions, Token, WaitOptions, WorkflowContext } from "@stepwell/sdk";
import { FatalError } from "@stepwell/sdk";
import { type Duration, isRecord, pack, parseDuration, unpack } from "@stepwell/sdk/values";
import type { LogLevel, RunSeed } from "@stepwell/sdk/wire";
import { addressIn, derive } from "@stepwell/sdk/wire";
import { Attempt } from "./attempt.ts";
import { Branch } from "./branch.ts";
import type { Definition, Definitions } from "./definitions.ts";
import type { PlaceStore } from "./executor-host.ts";
import type { Work } from "./operation.ts";
import { mistakesIn } from "./option-mistakes.ts";
import { type Signature, signatures } from "./option-tables.ts";
import { checkFunction, checkMatch, checkName, checkPositive, checkText } from "./options.ts";
import { runParallel } from "./parallel.ts";
import { requestResult, stepSpecOf } from "./steps.ts";
import type { Speaker } from "./voice.ts";
import { requestWait, type WaitDesk } from "./waits.ts";

/** The execution behind a `ctx`. */
export interface Desk extends WaitDesk {
  readonly places: PlaceStore;
  readonly root: Branch;
  readonly run: RunSeed;
  readonly version: string;
  readonly definition: Definition;
  readonly definitions: Definitions;
  signal(): AbortSignal;
  latestAttempt(): Attempt | undefined;
}

/** The `ctx` of one execution. It checks what it is given, names the operation, and hands it to `desk`. */
export function createContext(desk: Desk): WorkflowContext {
  const { places, root, run } = desk;

  /** A shared queue may call a callback in another run's place, or in that of a step that has returned. */
  function here(): Branch | Attempt | undefined {
    const place = places.getStore();
    if (place instanceof Branch && place.body === root.body) return place;
    return place instanceof Attempt && place.voice === root.body && !place.hasReturned ? place : undefined;
  }

  /** Where code stands that the store has lost track of: most likely in a step, if one is running. */
  function place(): Branch | Attempt {
    return here() ?? (places.assume ? desk.latestAttempt() : undefined) ?? root;
  }

  /** The same for output. A step's line that is taken for the body's would put the body's numbering out. */
  function writer(): Branch | Attempt {
    const current = places.getStore();
    if (current instanceof Attempt && current.voice === root.body && !desk.latestAttempt()) return current;
    return here() ?? desk.latestAttempt() ?? root;
  }

  function speaker(): Speaker {
    const current = writer();
    return current instanceof Attempt ? current : undefined;
  }

  function branchFor(call: string): Branch {
    const current = here() ?? root;
    if (current instanceof Branch) return current;
    throw new FatalError(
      `ctx.${call}() was called inside the step "${addressIn(current.key)}". Move it to the workflow's body.`,
    );
  }

  function step(name: string, second: StepOptions | Work["run"], third?: Work["run"]): Promise<unknown> {
    const [options, fn] = typeof second === "function" ? [{}, second] : [second ?? {}, third];
    if (typeof fn !== "function") throw new TypeError(`The step "${name}" needs a function as its last argument.`);
    const branch = branchFor("step");
    const spec = stepSpecOf(options, desk.definition.retry);
    const key = branch.nextKey("step", checkText(name, "A step's name"));
    return requestResult({ key, spec, branch, work: { run: fn, compensate: options.compensate } }, desk.request);
  }

  function sleep(name: string, until: Duration | Date): Promise<unknown> {
    const branch = branchFor("sleep");
    if (until instanceof Date && Number.isNaN(until.getTime()))
      throw new TypeError(`The sleep "${name}" was given an invalid Date.`);
    const time =
      until instanceof Date ? { until: until.getTime() } : { timeoutMs: parseDuration(until, `The sleep "${name}"`) };
    return requestWait(
      { key: branch.nextKey("sleep", checkText(name, "A sleep's name")), spec: { kind: "sleep", ...time }, branch },
      desk,
    );
  }

  function waitFor(
    kind: "event" | "signal",
    name: string,
    options: Parameters<WorkflowContext["waitForEvent"]>[1] = {},
  ): Promise<unknown> {
    const branch = branchFor(kind === "event" ? "waitForEvent" : "waitForSignal");
    const common = { name: checkName(name, `The ${kind}'s name`), timeoutMs: timeoutOf(options) };
    const spec =
      kind === "event" ? { kind, ...common, match: checkMatch(options.match, "match") } : { kind, ...common };
    return requestWait({ key: branch.nextKey(kind, name), spec, branch, schema: options.schema }, desk);
  }

  function createToken(name: string, options: WaitOptions<unknown> = {}): Promise<Token<unknown>> {
    const branch = branchFor("createToken");
    const timeoutMs = timeoutOf(options);
    const key = branch.nextKey("token", checkText(name, "A token's name"));
    const tokenId = `tok_${derive(run.seed, key, "id").slice(0, 24)}`;
    const url = `${run.tokens.base}/${tokenId}.${derive(run.tokens.secret, tokenId)}`;
    // The URL is handed out only once the token is recorded, so nobody can call it too early.
    return new Promise((resolve) => {
      const recorded = (): void => resolve({ tokenId, url, wait: () => wait });
      const wait = requestWait(
        { key, spec: { kind: "token", name: tokenId, timeoutMs }, branch, schema: options.schema, recorded },
        desk,
      );
    });
  }

  async function poll(
    name: string,
    fn: Work["run"],
    { every, timeout, maxAttempts = Number.POSITIVE_INFINITY }: PollOptions,
  ): Promise<unknown> {
    const branch = branchFor("poll");
    const everyMs = parseDuration(every, "poll's every");
    const calls = checkPositive(maxAttempts, "poll's maxAttempts");
    const deadline = branch.now + (timeoutOf({ timeout }) ?? Number.POSITIVE_INFINITY);
    for (let call = 1; ; call++) {
      const result = await step(name, fn);
      if (result) return result;
      if (call >= calls || branch.now >= deadline) return null;
      await sleep(name, Math.min(everyMs, deadline - branch.now));
    }
  }

  function invoke(workflow: AnyWorkflow, input: unknown, options: { detach?: boolean } = {}): Promise<unknown> {
    const branch = branchFor("invoke");
    const child = desk.definitions.get(workflow?.id);
    if (!child || child.endpoint) {
      throw new TypeError(
        `ctx.invoke() was given "${workflow?.id}", which is no workflow of this bundle. Export it from the entry file.`,
      );
    }
    const packed = pack(input, `The input of the child "${child.id}"`);
    const spec = {
      kind: "child",
      workflowId: child.id,
      policy: child.policy,
      input: packed,
      detach: options.detach === true,
    } as const;
    return requestResult({ key: branch.nextKey("child", child.id), spec, branch }, desk.request);
  }

  function parallel(
    items: Iterable<unknown>,
    fn: (item: unknown, index: number) => unknown,
    options: { concurrency?: number } = {},
  ): Promise<unknown> {
    checkFunction(fn, "The second argument of ctx.parallel()");
    const concurrency = checkPositive(options.concurrency ?? Number.POSITIVE_INFINITY, "concurrency");
    return runParallel(places, branchFor("parallel"), [...items], fn, concurrency);
  }

  /** `call`, with a warning in the run's log for each argument or option that it will not heed. */
  function checked<Args extends unknown[]>(signature: Signature, call: (...args: Args) => unknown): typeof call {
    return (...args) => {
      const mistakes = mistakesIn(signature, args);
      if (mistakes.length > 0) root.body.warn(speaker(), describeCall(signature, args[0]), mistakes);
      return call(...args);
    };
  }

  const logAt =
    (level: LogLevel) =>
    (message: string, data?: unknown): void =>
      writer().log(level, message, data);
  const inBody =
    <T>(body: (branch: Branch) => T, inStep: () => T) =>
    (): T => {
      const current = place();
      return current instanceof Branch ? body(current) : inStep();
    };

  const context: Record<keyof WorkflowContext, unknown> = {
    step: checked(signatures.step, step),
    sleep: checked(signatures.sleep, sleep),
    waitForEvent: checked(signatures.waitForEvent, waitFor.bind(undefined, "event")),
    waitForSignal: checked(signatures.waitForSignal, waitFor.bind(undefined, "signal")),
    createToken: checked(signatures.createToken, createToken),
    poll: checked(signatures.poll, poll),
    invoke: checked(signatures.invoke, invoke),
    parallel: checked(signatures.parallel, parallel),
    log: { info: logAt("info"), warn: logAt("warn"), error: logAt("error") },
    progress: (current: number, total?: number, message?: string): void =>
      root.body.progress(speaker(), current, total, message),
    stream: (name: string): { write(chunk: unknown): void } => ({
      write: (chunk) => root.body.chunk(speaker(), name, chunk),
    }),
    now: inBody((branch) => branch.now, Date.now),
    random: inBody((branch) => branch.random(), Math.random),
    randomUUID: inBody(
      (branch) => branch.randomUUID(),
      (): string => crypto.randomUUID(),
    ),
    run: deepFreeze({ id: run.id, workflowId: run.workflowId, version: desk.version, labels: { ...run.labels } }),
    context: deepFreeze(unpack(run.context) ?? {}),
    get signal(): AbortSignal {
      return desk.signal();
    },
  };
  // Outputs and payloads are `unknown` here. Their types are the caller's word, which a journal cannot check.
  return context as WorkflowContext;
}

/** `ctx.step("book")`. A call's first argument is its name, or the workflow that it starts. */
function describeCall({ callee }: Signature, first: unknown): string {
  const name = isRecord(first) ? first.id : first;
  return `${callee}(${typeof name === "string" ? JSON.stringify(name) : ""})`;
}

function timeoutOf({ timeout }: { timeout?: Duration }): number | undefined {
  return timeout === undefined ? undefined : parseDuration(timeout, "The timeout");
}

function deepFreeze(value: unknown): unknown {
  if (!Array.isArray(value) && !isRecord(value)) return value;
  if (ArrayBuffer.isView(value) || value instanceof URL) return value;
  for (const item of Object.values(value)) deepFreeze(item);
  return Object.freeze(value);
}
