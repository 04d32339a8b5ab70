import { execFile, spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { workflow } from "@stepwell/sdk";
import { report } from "../harness/report.ts";
import { decline } from "./helper.fixture.ts";

const once = { retry: { maxAttempts: 1 } };
const twice = { retry: { maxAttempts: 2, initial: 10 } };

/** Blocks the process as a loop would, without heating the machine. */
const block = (ms = Infinity) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

const where = () => ({ pid: process.pid, runner: process.ppid });

export const which = workflow({ id: "which", run: (_, ctx) => ctx.step("which", () => "A") });

export const place = workflow({ id: "place", run: (options: any, ctx) => ctx.step("place", options ?? {}, where) });

export const alone = workflow({ id: "alone", isolate: true, run: (_, ctx) => ctx.step("place", where) });

/** Two steps that the ledger can hold. Each gives where it ran, which attempt it was, and how often it had run. */
export const held = workflow({
  id: "held",
  async run({ ledger, name, options = {}, blockMs }: any, ctx) {
    const step = (label: string) =>
      ctx.step(label, { ...once, ...options }, async ({ attempt }) => {
        const times = await report(ledger, `${name}:${label}`);
        if (blockMs && label === "first") block(blockMs);
        setImmediate(() => report(ledger, `${name}:${label}:on ${process.ppid}`).catch(() => {}));
        return { ...where(), attempt, times };
      });
    return { first: await step("first"), second: await step("second") };
  },
});

export const napping = workflow({
  id: "napping",
  async run({ ledger, name }: any, ctx) {
    const attempt = await ctx.step("before", once, ({ attempt }) => report(ledger, name).then(() => attempt));
    await ctx.waitForSignal("wake");
    return { attempt, code: await ctx.step("after", () => "A") };
  },
});

const harms: Record<string, () => unknown> = {
  exit: () => process.exit(7),
  heap() {
    const hoard = [];
    for (;;) hoard.push(Array(100_000).fill(hoard.length));
  },
  async buffers() {
    const hoard = Array.from({ length: 30 }, () => Buffer.alloc(10_000_000, 1));
    await sleep(600_000);
    return hoard.length;
  },
  uncaught: () => new Promise(() => setTimeout(decline, 1, "in a timer")),
  block: () => block(),
  deaf: () => sleep(600_000),
};

export const harmful = workflow({
  id: "harmful",
  run: ({ ledger, name, harm, timeout }: any, ctx) =>
    ctx.step("harm", { ...twice, timeout }, async ({ attempt }) => {
      await report(ledger, `${name}:${attempt}`);
      await report(ledger, `${name}:pid:${process.pid}`);
      await harms[harm]!();
    }),
});

export const blockedBody = workflow({ id: "blocked-body", run: async () => void block() });

export const family = workflow({
  id: "family",
  run: ({ ledger }: any, ctx) =>
    ctx.step("spawn", async () => {
      const child = spawn(process.execPath, ["-e", "setInterval(() => {}, 1000)"]);
      await report(ledger, `family:${process.pid},${child.pid}`);
      block();
    }),
});

export const parent = workflow({ id: "parent", run: (_, ctx) => ctx.invoke(which, undefined) });

export const variable = workflow({
  id: "variable",
  run: (_, ctx) => ctx.step("read", () => ({ ...where(), token: process.env.TOKEN })),
});

export const chatty = workflow({
  id: "chatty",
  async run({ name }: any, ctx) {
    console.log("body of %s", name);
    await ctx.step("talk", async () => {
      await sleep(20);
      console.warn(name, { token: process.env.TOKEN });
      ctx.log.info("data", { token: process.env.TOKEN });
      void Promise.reject(new Error(`forgotten by ${name}`));
      await sleep(20);
    });
    process.stdout.write(`raw ${process.env.TOKEN}\n`);
    const caught = await ctx.step("fail", once, () => decline(`${process.env.TOKEN}`)).catch((error) => error);
    decline(`${caught.cause.message} and ${process.env.TOKEN}`);
  },
});

const ordinary: Record<string, (ledger: string) => Promise<unknown>> = {
  timer: () => new Promise((resolve) => setTimeout(resolve, 3000)),
  promise: () => sleep(3000),
  fetch: (ledger) => report(ledger, "ordinary"),
  child: () => promisify(execFile)("sleep", ["3"]),
};

export const racing = workflow({
  id: "racing",
  run: ({ ledger, kind }: any, ctx) =>
    Promise.race([ctx.waitForSignal("never"), ordinary[kind]!(ledger).then(() => ctx.step("after", () => kind))]),
});

/** For `POST /step`: the last step needs the first two, and has a sibling. */
export const order = workflow({
  id: "order",
  async run({ ledger, name }: any, ctx) {
    const price = () => ctx.step("price", () => report(ledger, `${name}:price`));
    const total = (await price()) + (await price());
    const [shipped] = await Promise.all([
      ctx.step("ship", async ({ attempt }) => ({ total, attempt, times: await report(ledger, `${name}:ship`) })),
      ctx.step("mail", () => report(ledger, `${name}:mail`)),
    ]);
    await ctx.step("refuse", () => decline("no stock"));
    return shipped;
  },
});
