import { workflow } from "@stepwell/sdk";
import { report } from "../harness/report.ts";

interface Input {
  ledger: string;
  name: string;
}

const tell = ({ ledger, name }: Input, what: string) => report(ledger, `${name}:${what}`);
const aborted = (signal: AbortSignal) => new Promise((resolve) => signal.addEventListener("abort", resolve));

/** Its remote steps need a journal of several pages. */
export const placed = workflow({
  id: "placed",
  async run(_: Input, ctx) {
    const pages = [];
    for (const name of ["a", "b", "c"]) pages.push(await ctx.step(name, () => name.repeat(700_000)));
    const length = pages.join("").length;
    const here = await ctx.step("here", () => ({ pid: process.pid, runner: process.ppid, length }));
    const gpu = await ctx.step("gpu", { machine: "gpu" }, () => ({ pid: process.pid, runner: process.ppid, length }));
    const alone = await ctx.step("alone", { isolate: true }, async () => {
      for (let chunk = 0; chunk < 30; chunk++) await ctx.stream("text").write("x".repeat(100_000));
      return { pid: process.pid, runner: process.ppid, length };
    });
    return { here, gpu, alone };
  },
});

export const abortable = workflow({
  id: "abortable",
  async run(input: Input, ctx) {
    await ctx.step("book", { machine: "gpu", compensate: () => tell(input, "undone") }, () => "booked");
    await ctx.step("work", { isolate: true }, async ({ signal }) => {
      await Promise.all([aborted(signal), tell(input, "begun")]);
      return "aborted";
    });
  },
});

/** The ledger can hold the step's own replay, before the step begins. */
export const slowToBegin = workflow({
  id: "slowToBegin",
  async run(input: Input, ctx) {
    if ((await tell(input, "body")) === 2) await tell(input, "replay");
    await ctx.step("work", { isolate: true }, ({ signal }) => aborted(signal).then(() => "aborted"));
  },
});

/** Dies once beside its sibling, and then once more as a remote step. */
export const crashing = workflow({
  id: "crashing",
  retry: { maxAttempts: 2, initial: 1 },
  run: (input: Input, ctx) =>
    Promise.all([
      ctx.step("sibling", async ({ attempt }) => (await tell(input, "sibling")) && attempt),
      ctx.step("fatal", async ({ attempt }) => ((await tell(input, "fatal")) <= 2 ? process.exit(1) : attempt)),
    ]),
});

export const held = workflow({
  id: "held",
  run: (input: Input, ctx) =>
    ctx.step("work", { machine: "gpu" }, async ({ attempt }) => {
      ctx.log.info("begun");
      return { attempt, call: await tell(input, "work") };
    }),
});
