// This file is only compiled. A `@ts-expect-error` on a line that compiles is itself an error.
import type { StepContext, StepOptions, WorkflowContext } from "@stepwell/sdk";
import { typeOf } from "./type-of.ts";

type Charge = { id: string };
declare const ctx: WorkflowContext;
declare function charge(key: string): Promise<Charge>;
declare function refund(id: string): void;

typeOf(await ctx.step("a", (step) => charge(step.idempotencyKey))).is<Charge>(true);
typeOf(await ctx.step("a", { timeout: "1s" }, (step) => charge(step.idempotencyKey))).is<Charge>(true);
typeOf(await ctx.step("a", { timeout: "1s" }, (step) => step.attempt)).is<number>(true);
typeOf(await ctx.step("a", { timeout: "1s" }, async () => {})).is<void>(true);
typeOf(await ctx.step("a", { timeout: "1s" }, ({ attempt }) => (attempt > 1 ? "a" : null))).is<string | null>(true);

typeOf(await ctx.step("a", { compensate: (c) => refund(c.id) }, (step) => charge(step.idempotencyKey))).is<Charge>(
  true,
);
typeOf(await ctx.step("a", { compensate: (c) => typeOf(c).is<Charge>(true) }, () => charge(""))).is<Charge>(true);
await ctx.step("a", { compensate: (c) => typeOf(c).is<Charge>(true) }, (step: StepContext) =>
  charge(step.idempotencyKey),
);
await ctx.step<Charge>("a", { compensate: (c) => typeOf(c).is<Charge>(true) }, (step) => charge(step.idempotencyKey));
typeOf(
  await ctx.step("a", { compensate: (c: Charge, _) => refund(c.id) }, (step) => charge(step.idempotencyKey)),
).is<Charge>(true);
// @ts-expect-error The compensation expects another output.
await ctx.step("a", { compensate: (c: number, _) => c }, (step) => charge(step.idempotencyKey));
// @ts-expect-error The step gives another output than it was said to.
await ctx.step<number>("a", {}, (step) => charge(step.idempotencyKey));

await ctx.step("a", { timeout: "1s" }, (step) => typeOf(step).is<StepContext>(true));
await ctx.step("a", { compensate: (_, step) => typeOf(step).is<StepContext>(true) }, (step) =>
  typeOf(step).is<StepContext>(true),
);
declare const shared: StepOptions;
typeOf(await ctx.step("a", shared, (step) => charge(step.idempotencyKey))).is<Charge>(true);
typeOf(await ctx.step("a", { compensate: refund }, async (step) => step.idempotencyKey)).is<string>(true);
typeOf(await ctx.step("a", { compensate: (c: { id?: string }) => c }, () => charge(""))).is<Charge>(true);
export function undoable<T>(make: () => Promise<T>, undo: (made: T) => void): Array<Promise<T>> {
  return [
    ctx.step("a", { compensate: undo }, make),
    ctx.step("a", { compensate: (made) => undo(made) }, make),
    ctx.step("a", {}, make),
    ctx.step<T>("a", { compensate: undo }, make),
    ctx.step<T>("a", {}, () => make()),
  ];
}
typeOf(await ctx.step<Charge, { id: string }>("a", {}, () => charge(""))).is<Charge>(true);
typeOf(await ctx.step("a", { compensate: refund }, () => "id")).is<string>(true);
typeOf(await ctx.step("a", { timeout: "1s" }, () => ({ ok: true, items: [1] }))).is<{ ok: boolean; items: number[] }>(
  true,
);
typeOf(await ctx.step("a", { compensate: (c: unknown) => c }, (step) => charge(step.idempotencyKey))).is<Charge>(true);
typeOf(await ctx.step("a", { compensate: (c: { id: string }) => c }, () => ({ id: "", n: 1 }))).is<{
  id: string;
  n: number;
}>(true);
