import { inlineRunners } from "@stepwell/infra/inline-runners";
import { actorKinds, createEngine, type Runners } from "@stepwell/orchestrator";
import { openLibsql } from "@stepwell/orchestrator/hosts/libsql";
import { createSqliteHost } from "@stepwell/orchestrator/hosts/sqlite";
import { workflow } from "@stepwell/sdk";
import { pack } from "@stepwell/sdk/values";
import type { Command } from "@stepwell/sdk/wire";
import { createLauncher, portableHost } from "@stepwell/step-runner/executor";
import { ExecutionQueue } from "@stepwell/step-runner/supervisor/scheduling";
import { expect, onTestFinished, test, vi } from "vitest";
import { ref, scope } from "./engine.fixture.ts";

const PATIENCE = { timeout: 20_000 };

/** Wakes a run that has a value of `length` in its journal, while another run holds the runner's only permit. */
async function wakeBehindAnother(length: number, { isRunnerReleased = false, isQueueSilent = false } = {}) {
  const blocker = Promise.withResolvers<void>();
  const undone: string[] = [];
  const workflows = {
    blocks: workflow({ id: "blocks", run: (_, ctx) => ctx.step("block", () => blocker.promise) }),
    wakes: workflow({
      id: "wakes",
      async run(_, ctx) {
        const options = isQueueSilent ? { compensate: () => void undone.push("make") } : {};
        const text = await ctx.step("make", options, () => "x".repeat(length));
        await ctx.waitForSignal("go");
        return text.length;
      },
    }),
  };
  const launcher = createLauncher(async () => workflows, portableHost());
  const timers = isQueueSilent ? { after: () => () => {} } : undefined;
  const queue = new ExecutionQueue(launcher, { capacity: 1, permitName: "slots", timers });
  const inner = inlineRunners(queue.launch);
  const sent: Command[] = [];
  const runners: Runners = {
    ...inner,
    link(...target) {
      const link = inner.link(...target);
      const send = (command: Command) => {
        sent.push(command);
        // A released runner's schema strips the field.
        link.send(isRunnerReleased && command.type === "journal" ? { ...command, whenAdmitted: undefined } : command);
      };
      return { ...link, send };
    },
  };
  const services = { runners, index: async () => {}, log() {} };
  const host = createSqliteHost({ connection: openLibsql(":memory:"), kinds: actorKinds, services });
  onTestFinished(() => {
    inner.close();
    host.close();
  });
  const engine = createEngine(host.call);
  const trigger = (id: string) =>
    engine.trigger(scope, { workflowId: id, runId: id, version: "v", policy: {}, input: "" });
  const reaches = (run: object) =>
    vi.waitFor(async () => expect(await engine.get(ref("wakes"))).toMatchObject(run), PATIENCE);

  await trigger("wakes");
  await vi.waitFor(() => expect(sent.at(-1)?.type).toBe("close"), PATIENCE);
  await trigger("blocks");
  await vi.waitFor(() => expect(queue.scheduler.held).toBe(1), PATIENCE);
  sent.length = 0;
  await engine.send(ref("wakes"), { channel: "signal", name: "go", payload: pack(null) });
  const isQueued = async () => expect(JSON.stringify(await engine.get(ref("wakes")))).toContain("The runner is busy");
  await vi.waitFor(isQueueSilent ? () => expect(queue.scheduler.queued).toBe(1) : isQueued, PATIENCE);
  const pages = () =>
    sent.flatMap((command) =>
      command.type === "journal" && command.id === sent.find(({ type }) => type === "open")?.id ? [command] : [],
    );
  return { engine, pages, reaches, undone, unblock: blocker.resolve };
}

test("a long journal is sent only once its execution may run", async () => {
  const { pages, reaches, unblock } = await wakeBehindAnother(1_000_000);
  expect(pages()).toMatchObject([{ entries: [] }]);
  unblock();
  await reaches({ output: 1_000_000 });
});

test("a short journal goes with the open", async () => {
  const { pages } = await wakeBehindAnother(1_000);
  expect([pages()[0].entries.length, pages()[0].more]).toEqual([4, undefined]);
});

test("a run that is known to be queued is cancelled without its journal", async () => {
  const { engine, pages, reaches } = await wakeBehindAnother(2_000_000);
  await engine.cancel(ref("wakes"));
  await reaches({ status: "cancelled" });
  expect(pages()).toMatchObject([{ entries: [] }]);
});

test("before that is known, a cancel takes the journal past the queue, and the run compensates", async () => {
  const { engine, pages, reaches, undone, unblock } = await wakeBehindAnother(2_000_000, { isQueueSilent: true });
  await engine.cancel(ref("wakes"));
  // `undo` follows once the body has heard of the stop. Compensations are steps, and wait for a permit.
  await vi.waitFor(() => expect(pages().at(-1)?.entries).toMatchObject([{ type: "undo" }]), PATIENCE);
  unblock();
  await reaches({ status: "cancelled" });
  expect(undone).toEqual(["make"]);
});

test("a released runner asks for the journal at once", async () => {
  const { pages, reaches, unblock } = await wakeBehindAnother(1_000_000, { isRunnerReleased: true });
  expect(pages()[1].entries).toHaveLength(4);
  unblock();
  await reaches({ output: 1_000_000 });
});
