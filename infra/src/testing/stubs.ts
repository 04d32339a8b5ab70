import type { StepContext, StepOptions, WorkflowContext } from "@stepwell/sdk";
import { getOwn, isRecord } from "@stepwell/sdk/values";

type StepFunction = (step: StepContext) => unknown;

export interface Stubs {
  /** By step name: what runs in place of the step's function. Retries and timeouts still apply. */
  steps?: Record<string, StepFunction>;
  /** By step name: what runs in place of the step's `compensate`. */
  compensations?: Record<string, (output: unknown, step: StepContext) => unknown>;
}

/** The same exports, with each workflow's body given a `ctx` that prefers the stubs. */
export function withStubs(exports: object, stubs: Stubs): object {
  if (!stubs.steps && !stubs.compensations) return exports;
  const copies = new Map<unknown, unknown>();
  for (const value of Object.values(exports)) {
    const run = isRecord(value) && typeof value.id === "string" ? value.run : undefined;
    if (typeof run === "function")
      copies.set(value, { ...value, run: (input: unknown, ctx: WorkflowContext) => run(input, stubbed(ctx, stubs)) });
  }
  return Object.fromEntries(Object.entries(exports).map(([name, value]) => [name, copies.get(value) ?? value]));
}

function stubbed(ctx: WorkflowContext, { steps = {}, compensations = {} }: Stubs): WorkflowContext {
  function step(name: string, second: StepOptions | StepFunction, third?: StepFunction): Promise<unknown> {
    const [options, fn] = typeof second === "function" ? [{}, second] : [second, third];
    const compensate = options.compensate && (getOwn(compensations, name) ?? options.compensate);
    return ctx.step(name, { ...options, compensate }, getOwn(steps, name) ?? fn ?? (() => undefined));
  }
  const poll = (...[name, fn, options]: Parameters<WorkflowContext["poll"]>): Promise<unknown> =>
    ctx.poll(name, getOwn(steps, name) ?? fn, options);
  return Object.assign(Object.create(ctx), { step, poll });
}
