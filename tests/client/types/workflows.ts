// This file is only compiled. A `@ts-expect-error` on a line that compiles is itself an error.
import { type Endpoint, endpoint, type InputOf, type OutputOf, type WorkflowContext, workflow } from "@stepwell/sdk";
import { createClient } from "@stepwell/sdk/client";
import { createHandler } from "@stepwell/sdk/handler";
import { createHooks, useRun } from "@stepwell/sdk/react";
import { createTestEngine, testWorkflow } from "stepwell/testing";
import * as z from "zod";
import { typeOf } from "./type-of.ts";

declare const ctx: WorkflowContext;
declare function value<T>(): T;

const plain = workflow({ id: "plain", run: async (input: { n: number }) => String(input.n) });
typeOf(plain.id).is<"plain">(true);
typeOf(value<InputOf<typeof plain>>()).is<{ n: number }>(true);
typeOf(value<OutputOf<typeof plain>>()).is<string>(true);

const bare = workflow({ id: "bare", run: (input) => typeOf(input).is<unknown>(true) });
typeOf(value<InputOf<typeof bare>>()).is<unknown>(true);
typeOf(value<OutputOf<typeof bare>>()).is<void>(true);

const parsed = workflow({
  id: "parsed",
  input: z.object({ text: z.string().transform(Number), plan: z.enum(["free", "pro"]).default("free") }),
  concurrency: { limit: 1, key: ({ plan }) => plan },
  run(input) {
    typeOf(input.text).is<number>(true);
    typeOf(input.plan).is<"free" | "pro">(true);
    return { doubled: input.text * 2 };
  },
});
typeOf(value<InputOf<typeof parsed>>().text).is<string>(true);
typeOf(value<OutputOf<typeof parsed>>()).is<{ doubled: number }>(true);

const checked = workflow({ id: "checked", output: z.string().transform(Number), run: (n: number) => `${n}` });
typeOf(value<InputOf<typeof checked>>()).is<number>(true);
typeOf(value<OutputOf<typeof checked>>()).is<number>(true);
// @ts-expect-error The body gives what the output's schema does not take.
workflow({ id: "wrong", output: z.string(), run: () => 1 });

const optional = workflow({ id: "optional", input: z.string().optional(), run: () => true });

workflow({
  id: "collected",
  input: z.number(),
  debounce: { period: "1s", collect: true, key: (n) => n.toFixed() },
  run: (all) => typeOf(all).is<number[]>(true),
});
workflow({ id: "last", input: z.number(), debounce: { period: "1s" }, run: (n) => typeOf(n).is<number>(true) });

const hook = endpoint({ id: "hook", run: (request) => new Response(request.url) });
typeOf(hook).is<Endpoint<"hook">>(true);

const approval = z.object({ by: z.string() });
typeOf(await ctx.waitForSignal("a", { schema: approval })).is<{ by: string } | null>(true);
typeOf(await ctx.waitForEvent<number>("a", { match: { id: 1 } })).is<number | null>(true);
typeOf(await ctx.waitForEvent("a")).is<unknown>(true);
typeOf(await (await ctx.createToken("a", { schema: approval })).wait()).is<{ by: string } | null>(true);
typeOf(await ctx.poll("a", () => value<{ id: string } | false | undefined>(), { every: 1 })).is<{ id: string } | null>(
  true,
);
typeOf(await ctx.parallel([1], async (n) => `${n}`, { concurrency: 2 })).is<string[]>(true);
typeOf(await ctx.invoke(plain, { n: 1 })).is<string>(true);
typeOf(await ctx.invoke(plain, { n: 1 }, {})).is<string>(true);
typeOf(await ctx.invoke(plain, { n: 1 }, { detach: false })).is<string>(true);
typeOf(await ctx.invoke(plain, { n: 1 }, { detach: true })).is<{ runId: string }>(true);
// @ts-expect-error A wrong input.
await ctx.invoke(plain, { n: "1" });

const entry = { plain, parsed, checked, optional, hook, setting: 5, absent: value<undefined>() };
const client = createClient<typeof entry>();
typeOf(await client.triggerAndWait("plain", { n: 1 })).is<string>(true);
typeOf(await client.triggerAndWait("checked", 1)).is<number>(true);
typeOf(await client.triggerAndWait("optional")).is<boolean>(true);
// @ts-expect-error A wrong input.
await client.trigger("plain", { n: "1" });
// @ts-expect-error No such workflow.
await client.trigger("hook");
const run = await client.runs.get("id");
typeOf(run.completedAt).is<number | null>(true);
typeOf(run.error!.message).is<string>(true);
for await (const frame of client.runs.subscribe("id")) {
  if (frame.type === "log") typeOf(frame.message).is<string>(true);
}

export function useTypes() {
  const state = createHooks(client).useWorkflow("plain");
  typeOf(state.output).is<string | undefined>(true);
  typeOf(state.triggerAndWait({ n: 1 })).is<Promise<string>>(true);
  typeOf(useRun<number>("id").output).is<number | undefined>(true);
}

createHandler(client, { middleware: (_, event, next) => (event.auth ? new Response() : next()) }).runs(new Request(""));
createHandler(client, {
  auth: {
    authenticate: (request) => request.headers.has("cookie") && { team: "a" },
    onRunAccess: (user) => typeOf(user).is<{ team: string }>(true),
  },
  onRequest: (_, user) => typeOf(user).is<{ team: string }>(true),
});

typeOf((await testWorkflow(plain, { n: 1 })).output).is<string | undefined>(true);
typeOf(await (await createTestEngine({ workflows: entry }).start(checked, 1)).result()).is<number>(true);
// @ts-expect-error A wrong input.
await testWorkflow(plain, { n: "1" });
