import type { ResumeRequest } from "@stepwell/orchestrator";
import { cancelBody, done, targetVersionBody } from "@stepwell/sdk/api";
import { fromFields, isRecord, pack } from "@stepwell/sdk/values";
import { Refusal, resumeBody, run, triggeredRun } from "@stepwell/sdk/wire";
import { ifNotFound } from "../http/errors.ts";
import { type Route, route } from "../http/route.ts";
import { redactFor, requireRun, WITHOUT_VALUES } from "./access.ts";
import type { RunDependencies } from "./dependencies.ts";
import { inputOf, refuseEndpoint, VALUE_BODY_BYTES } from "./input.ts";

export function lifecycleRoutes({ engine, catalog, chargeQuota, audit }: RunDependencies): Route[] {
  return [
    route("POST", "/api/runs/:id/cancel", {
      summary: "Cancel a run",
      access: "trigger",
      token: "cancel",
      body: cancelBody,
      answer: run,
      handle: async (call) => redactFor(call.principal, await engine.cancel(await requireRun(engine, call), call.body)),
    }),
    route("POST", "/api/runs/:id/retrigger", {
      summary: "Start a new run with the input of another",
      access: "trigger",
      body: targetVersionBody,
      answer: triggeredRun,
      async handle(call) {
        const ref = await requireRun(engine, call);
        const { workflowId } = await engine.get(ref, WITHOUT_VALUES);
        const { target } = await catalog.resolve(ref.scope, workflowId, call.body.workflowVersion);
        await chargeQuota(ref.scope, 1);
        return engine.retrigger(ref, { ...target, requestKey: call.requestKey });
      },
    }),
    route("POST", "/api/runs/:id/resume", {
      summary: "Start a new run that keeps what a failed or cancelled one recorded",
      access: "trigger",
      body: resumeBody,
      maxBodyBytes: VALUE_BODY_BYTES,
      answer: triggeredRun,
      async handle(call) {
        const { body, requestKey, pace } = call;
        const ref = await requireRun(engine, call);
        const standsAlone = body.workflowId && body.resumeFromStep !== undefined && body.seedResults;
        const found = engine.get(ref, WITHOUT_VALUES);
        const parent = await (standsAlone ? found.catch(ifNotFound) : found);
        const workflowId = body.workflowId ?? parent?.workflowId ?? "";
        const { target, workflow } = await catalog.resolve(ref.scope, workflowId, body.workflowVersion);
        const hasInput = "input" in body || !parent;
        if (hasInput || workflowId !== parent?.workflowId) refuseEndpoint(workflow);
        const request: ResumeRequest = {
          ...target,
          input: hasInput ? await inputOf(body, workflow, pace) : undefined,
          fromStep: body.resumeFromStep,
          seedResults: body.seedResults && (await pace(() => seedsOf(body))),
          runId: body.runId,
          tags: body.tags,
          userId: body.triggeredByUserId,
          force: body.force,
          requestKey,
        };
        await chargeQuota(ref.scope, 1);
        return pace(() => engine.resume(ref, request));
      },
    }),
    route("DELETE", "/api/runs/:id", {
      summary: "Delete an ended run",
      access: "admin",
      answer: done,
      async handle(call) {
        const ref = await requireRun(engine, call);
        await engine.delete(ref);
        await audit(call, { action: "run.delete", target: ref.runId });
        return { ok: true } as const;
      },
    }),
  ];
}

function seedsOf(body: object): ResumeRequest["seedResults"] {
  const seeds = fromFields(body, "seedResults");
  if (!isRecord(seeds)) throw new Refusal("invalid_request", "seedResults must map step addresses to outputs.");
  return Object.entries(seeds).map(([address, output]) => [
    address,
    pack(output, `The seed result of ${JSON.stringify(address.slice(0, 256))}`),
  ]);
}
