import type { StepContext, WorkflowContext } from "@stepwell/sdk";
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
  // Arguments keep their positions, so that a wrong call is reported as it would be with no stubs.
  function step(name: string, ...args: unknown[]): unknown {
    const [options] = args;
    const compensate = getOwn(compensations, name);
    if (compensate && isRecord(options) && options.compensate) args[0] = { ...options, compensate };
    const at = typeof options === "function" ? 0 : 1;
    args[at] = getOwn(steps, name) ?? args[at];
    return Reflect.apply(ctx.step, ctx, [name, ...args]);
  }
  const poll = (name: string, fn: unknown, ...rest: unknown[]): unknown =>
    Reflect.apply(ctx.poll, ctx, [name, getOwn(steps, name) ?? fn, ...rest]);
  return Object.assign(Object.create(ctx), { step, poll });
}
