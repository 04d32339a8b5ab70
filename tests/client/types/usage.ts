// This file is only compiled. A `@ts-expect-error` on a line that compiles is itself an error.
import type { AuthConfig } from "@coji/durably";
import { createClient } from "@stepwell/sdk/client";
import { type Auth, createDurablyHandler, createHandler, type HandlerOptions } from "@stepwell/sdk/handler";
import { createHooks, StepwellProvider } from "@stepwell/sdk/react";
import type * as workflows from "../workflows.fixture.ts";
import { typeOf } from "./type-of.ts";

const client = createClient<typeof workflows>();

typeOf(await client.triggerAndWait("double", { n: 1 })).is<number>(true);
typeOf(await (await client.trigger("import-csv", { rows: 1 })).result()).is<{ imported: number; runId: string }>(true);
await client.trigger("nothing");
// @ts-expect-error No such workflow.
await client.trigger("triple", { n: 1 });
// @ts-expect-error An endpoint is not a workflow.
await client.trigger("report");
// @ts-expect-error A wrong input.
await client.trigger("double", { n: "1" });
// @ts-expect-error A wrong input for a Durably job.
await client.trigger("import-csv", { rows: "1" });
// @ts-expect-error No such workflow.
await client.runs.list({ workflowId: ["double", "triple"] });

const [doubled, large] = await client.batchTrigger([
  { workflowId: "double", input: { n: 1 } },
  { workflowId: "large" },
]);
typeOf(await doubled.result()).is<number>(true);
typeOf(await large.result()).is<string>(true);
// @ts-expect-error Another workflow's input.
await client.batchTrigger([{ workflowId: "double", input: { rows: 1 } }]);

typeOf(await createClient().triggerAndWait("anything", 1)).is<unknown>(true);

const hooks = createHooks(client);
export function useTypes() {
  StepwellProvider({ client });
  typeOf(hooks.useWorkflow("double").output).is<number | undefined>(true);
  typeOf(hooks.workflow("double").useRuns().runs[0]!.input).is<{ n: number } | undefined>(true);
  typeOf(hooks.workflow("large").useRun("id").output).is<string | undefined>(true);
  // @ts-expect-error No such workflow.
  hooks.useWorkflow("triple");
  // @ts-expect-error A wrong input.
  hooks.workflow("double").useWorkflow().trigger({ n: "1" });
}

const handler = createHandler(client, {
  dialect: "durably",
  auth: {
    authenticate: async (request) => (request.headers.has("cookie") ? { team: "a" } : undefined),
    onTrigger: (user) => typeOf(user).is<{ team: string }>(true),
    // @ts-expect-error `authenticate` gives no such field.
    scopeRuns: (user, filter) => ({ ...filter, labels: { id: user.id } }),
  },
  middleware: (_, event, next) => (event.auth.team === "a" ? next() : new Response()),
});
handler.retry(new Request(""));
// @ts-expect-error An operation of another dialect.
handler.events(new Request(""));

declare const durablyAuth: AuthConfig<{ team: string }, { team: string }>;
createDurablyHandler(client, { auth: durablyAuth });
declare const nativeAuth: Auth<{ team: string }>;
createHandler(client, { dialect: "durably", auth: nativeAuth });
declare const durablyOptions: HandlerOptions<{ team: string }, "durably">;
const anyDialect: HandlerOptions<{ team: string }> = durablyOptions;
createHandler(client, anyDialect);
createHandler(client, {
  dialect: "durably",
  auth: {
    authenticate: () => true,
    onTrigger: (_, trigger) => typeOf(trigger.jobName).is<string>(true),
    onRunAccess: (_, run) => typeOf(run.jobName).is<string>(true),
    scopeRuns: (_, filter) => ({ ...filter, jobName: "import-csv", limit: 10 }),
  },
});
