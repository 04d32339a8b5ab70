import { inlineRunners } from "@stepwell/infra/inline-runners";
import { type ActorContext, actorKinds, type Call, createEngine, type IndexUpdate } from "@stepwell/orchestrator";
import { openLibsql } from "@stepwell/orchestrator/hosts/libsql";
import { createSqliteHost } from "@stepwell/orchestrator/hosts/sqlite";
import { pack } from "@stepwell/sdk/values";
import { createLauncher, describeBundle, portableHost } from "@stepwell/step-runner/executor";
import { expect, onTestFinished } from "vitest";

export const scope = { tenant: "t", environment: "e" };
export const ref = (runId: string) => ({ scope, runId });

/**
 * The real engine in this process, with faults. An actor is named by its run id, or else by its kind. `skews` gives
 * each actor a clock of its own, so many milliseconds ahead.
 */
export function startEngine(workflows: object, skews?: Record<string, number>) {
  const contexts = new Map<string, ActorContext>();
  const updates: IndexUpdate[] = [];
  const network = { loses: (_call: Call) => false, onAnswer: (_call: Call) => {} };
  const send = (context: ActorContext, call: Call) => {
    if (network.loses(call)) return Promise.reject(new Error("lost"));
    return context.call(call).finally(() => network.onAnswer(call));
  };
  const wrap = (kind: string, create: (context: ActorContext) => any) => (context: ActorContext) => {
    const name = kind === "run" ? context.name.split("/")[2]! : kind;
    const skew = () => skews?.[name] ?? 0;
    contexts.set(name, context);
    return create({
      ...context,
      clock: skews ? { now: () => context.clock.now() + skew(), after: context.clock.after } : context.clock,
      setAlarm: (at) => context.setAlarm(at === null ? null : at - skew()),
      call: (call) => send(context, call),
    });
  };
  const runners = inlineRunners(createLauncher(async () => workflows, portableHost()));
  const host = createSqliteHost({
    connection: openLibsql(":memory:"),
    kinds: Object.fromEntries(Object.entries(actorKinds).map(([kind, create]) => [kind, wrap(kind, create)])),
    services: { runners, index: async (update) => void updates.push(update), log() {} },
  });
  onTestFinished(() => {
    runners.close();
    host.close();
  });
  const engine = createEngine(host.call);
  const manifest = describeBundle(workflows);
  const keysOf = (name: string) =>
    contexts
      .get(name)!
      .storage.list({ start: "", end: "\u007f" })
      .map(([key]) => key);

  return {
    engine,
    network,
    updates,
    keysOf,
    ring: (name: string) => contexts.get(name)!.setAlarm(Date.now()),
    deploy: () => engine.activate(scope, { revision: 1, deployment: { version: "v", manifest } }),
    trigger(workflowId: string, runId: string, input?: unknown, options = {}) {
      const { policy } = manifest.workflows.find(({ id }) => id === workflowId)!;
      return engine.trigger(scope, { workflowId, version: "v", policy, runId, input: pack(input), ...options });
    },
    waitsFor: (runId: string, type: string) =>
      expect.poll(async () => (await engine.get(ref(runId))).waitingOn?.type, { timeout: 10_000 }).toBe(type),
    ended: (runId: string) => engine.get(ref(runId), { waitMs: 10_000 }),
    /** Replaces the records of a run whose keys fit with text that cannot be read, and drops it from memory. */
    async damage(runId: string, pattern: RegExp, { firstOnly = false } = {}) {
      const context = contexts.get(runId)!;
      const keys = keysOf(runId).filter((key) => pattern.test(key));
      expect(keys, `the records that fit ${pattern}`).not.toEqual([]);
      await new Promise<void>((resolve) => {
        for (const key of firstOnly ? keys.slice(0, 1) : keys) context.storage.put(key, "{");
        context.whenDurable(resolve);
      });
      context.reset(new Error("put to sleep"));
    },
  };
}
