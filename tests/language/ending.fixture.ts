import { FatalError, workflow } from "@stepwell/sdk";
import { report } from "../harness/report.ts";

const aborted = (signal: AbortSignal) =>
  new Promise((resolve) => (signal.aborted ? resolve(0) : signal.addEventListener("abort", resolve)));

export const saga = workflow({
  id: "saga",
  retry: { initial: 1, maxAttempts: 2 },
  async run({ ledger, end }: { ledger: string; end: "fail" | "wait" }, ctx) {
    const say = (what: string) => report(ledger, `${ctx.run.id} ${what}`);
    try {
      for (const name of ["flight", "hotel", "car"]) {
        const compensate = async (key: string, undo: { idempotencyKey: string }) => {
          await say(`undo ${name}${key === undo.idempotencyKey ? " with the step's key" : ""}`);
          if (name === "hotel") throw new Error("the hotel is closed");
        };
        await ctx.step(name, { compensate }, ({ idempotencyKey }) => idempotencyKey);
      }
      if (end === "wait") await ctx.sleep("for ever", "1y");
    } finally {
      if (end === "wait") await say("finally");
    }
    await ctx.step("pay", { compensate: () => say("undo pay") }, () => Promise.reject(new FatalError("declined")));
  },
});

export const slow = workflow({
  id: "slow",
  async run({ ledger, manner }: { ledger: string; manner: "obeys" | "finishes" | "ignores" | "remote" }, ctx) {
    const say = (what: string) => report(ledger, `${ctx.run.id} ${what}`);
    await ctx.step("slow", { compensate: () => say("undone"), isolate: manner === "remote" }, async ({ signal }) => {
      await say(`pid ${globalThis.process?.pid}`);
      await say("started");
      await aborted(signal);
      await say(`aborted ${ctx.signal.aborted || manner === "remote"}`);
      if (manner === "ignores") await new Promise(() => setInterval(() => {}, 1_000));
      if (manner !== "finishes") throw signal.reason;
    });
    await ctx.step("next", () => say("next"));
  },
});

export const idle = workflow({ id: "idle", run: (_, ctx) => ctx.waitForSignal("wake") });

export const family = workflow({
  id: "family",
  async run(ledger: string, ctx) {
    const { runId } = await ctx.invoke(idle, undefined, { detach: true });
    await ctx.step("detached", { compensate: () => report(ledger, "family undone") }, () => runId);
    await ctx.invoke(saga, { ledger, end: "wait" });
  },
});

export const deadline = workflow({
  id: "deadline",
  timeout: "2s",
  run: (_, ctx) => ctx.sleep("too long", "1h"),
});

export const pipeline = workflow({
  id: "pipeline",
  retry: { maxAttempts: 1 },
  async run({ ledger, tag, reserve }: { ledger: string; tag: string; reserve?: boolean }, ctx) {
    const step = (name: string, options = {}) =>
      ctx.step(name, options, async ({ idempotencyKey }) => {
        await report(ledger, `${tag} key ${name} ${idempotencyKey}`);
        const times = await report(ledger, `${tag} ${name}`);
        if (name === "load" && times === 1 && tag !== "seeded") throw new Error("the warehouse is down");
        return `${name} ${times}`;
      });
    ctx.log.info("begun");
    const drawn = ctx.randomUUID();
    const extracted = await step("extract");
    const go = await ctx.waitForSignal("go");
    const token = await ctx.createToken("receipt");
    await report(ledger, `${tag} url ${token.url}`);
    const reserved = await step("reserve", reserve ? { compensate: () => report(ledger, `${tag} release`) } : {});
    const loaded = await step("load");
    return {
      drawn,
      extracted,
      go,
      reserved,
      loaded,
      unread: await ctx.waitForSignal("unread"),
      receipt: await token.wait(),
    };
  },
});
