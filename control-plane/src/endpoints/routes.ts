import type { RunRef } from "@stepwell/orchestrator";
import { pack } from "@stepwell/sdk/values";
import { fields, hasEnded, Refusal, type Run, type Scope } from "@stepwell/sdk/wire";
import * as z from "zod";
import { authorize, type Principal } from "../access/principal.ts";
import { scopePath } from "../database/scope.ts";
import type { ResolvedWorkflow } from "../deployments/catalog.ts";
import { ifNotFound, refusalOf } from "../http/errors.ts";
import { flag } from "../http/query.ts";
import { type Call, type Route, route } from "../http/route.ts";
import { scopedKey } from "../idempotency/scoped-key.ts";
import type { RunDependencies } from "../runs/dependencies.ts";
import { paceFor } from "../turns/turns.ts";
import { fingerprintOf, recordRequest } from "./request.ts";
import { envelopeResponse, outcomeOf, pendingResponse, sandboxedResponse } from "./response.ts";
import { signResultLink, verifyResultLink } from "./result-link.ts";

/** An endpoint that ends within this answers its caller directly. */
const DIRECT_MS = 5_000;

/**
 * How long a result link holds a request: under the minute after which proxies give up. `fetch` follows 20 redirects,
 * so in all it waits a quarter of an hour.
 */
const HOLD_MS = 50_000;

const RETRY_MS = 250;

type EndpointCall = Call<undefined, "tenant" | "environment" | "id">;

export function endpointRoutes(deps: RunDependencies): Route[] {
  const { engine, catalog, authenticator, requireActive, chargeQuota, publicUrl } = deps;
  const secret = deps.vault.secretFor("runs: endpoint-wait");
  const callSpec = { access: "public", accepts: "*/*", answer: "*/*", handle: call } as const;
  const summary = "Call a durable endpoint, which needs a key with the trigger role unless it is public";
  return [
    route("ALL", "/e/:tenant/:environment/:id", { ...callSpec, summary }),
    route("ALL", "/e/:tenant/:environment/:id/:path{.*}", { ...callSpec, summary: `${summary}, at a path below it` }),
    route("GET", "/w/:ticket", {
      summary: "Wait for the answer of a durable endpoint. With `envelope` it needs a key of the same environment",
      access: "public",
      query: z.object({ envelope: flag.optional() }),
      answer: "*/*",
      async handle({ params, query, http, addLogFields }) {
        // A proxy serves the envelope on its own origin, so it must never be handed another tenant's.
        const proxy = query.envelope ? await authenticator.authenticate(http.req.raw) : undefined;
        if (proxy) authorize(proxy, { access: "read" });
        const signed = verifyResultLink(secret, params.ticket);
        const link = signed && (!proxy || belongsTo(proxy, signed.scope)) ? signed : undefined;
        const respondAsync = prefersAsync(http.req.raw);
        if (link) addLogFields({ ...link.scope, runId: link.runId });
        const run = link && (await awaitEnd(link, respondAsync ? 0 : HOLD_MS).catch(ifNotFound));
        if (!run || run.createdAt !== link.createdAt) {
          throw new Refusal(
            "not_found",
            "No answer is kept at this URL. It is incomplete, or its run has been deleted.",
          );
        }
        if (hasEnded(run.status))
          return query.envelope ? envelopeResponse(outcomeOf(run)) : sandboxedResponse(outcomeOf(run), run.id);
        return pendingResponse(
          `${publicUrl()}/w/${params.ticket}${query.envelope ? "?envelope=true" : ""}`,
          run.id,
          respondAsync,
        );
      },
    }),
  ];

  async function call({ params, requestKey, http, addLogFields }: EndpointCall): Promise<Response> {
    const request = http.req.raw;
    const { scope, target, workflow } = await findEndpoint(params, request);
    const recorded = await recordRequest(request, deps);
    const pace = paceFor(deps.turns, scope.tenant, recorded.body?.length ?? 0);
    const input = await pace(() => pack(recorded, "The request"));
    await chargeQuota(scope, 1);
    const keyed =
      workflow.endpoint?.public && requestKey
        ? {
            idempotencyKey: await scopedKeyOf(scope, target.workflowId, request, requestKey),
            fingerprint: await pace(() => fingerprintOf(recorded)),
          }
        : { idempotencyKey: requestKey };
    const source = { type: "endpoint" } as const;
    let run: Run = await pace(() => engine.trigger(scope, { ...target, input, source, ...keyed }));
    const ref = { scope, runId: run.id };
    addLogFields({ ...scope, runId: run.id });
    const respondAsync = prefersAsync(request);
    // The run is durable, so whatever goes wrong now, the caller must get the URL to it.
    if (!respondAsync && !hasEnded(run.status)) run = await engine.get(ref, { waitMs: DIRECT_MS }).catch(() => run);
    if (!respondAsync && hasEnded(run.status)) return sandboxedResponse(outcomeOf(run), run.id);
    const link = signResultLink(secret, { ...ref, createdAt: run.createdAt });
    const own = workflow.endpoint?.asyncRedirectUrl;
    return pendingResponse(own ? withToken(own, link) : `${publicUrl()}/w/${link}`, run.id, respondAsync);
  }

  /** On a public endpoint, anonymous callers and the environment's keys have separate idempotency key spaces. */
  async function scopedKeyOf(
    scope: Scope,
    workflowId: string,
    request: Request,
    key: string,
  ): Promise<string | undefined> {
    // Release 0.1.0 stored idempotency keys unscoped. Those still apply for as long as their runs are kept.
    if (await engine.find(scope, { workflowId, idempotencyKey: key })) return key;
    const principal = await authenticator.authenticate(request).catch((error: unknown) => {
      // An outage must not move a retry to another key space. Other refusals mean the tenant's own credential.
      if ((refusalOf(error)?.code ?? "unavailable") === "unavailable") throw error;
    });
    const hasKey = principal?.kind === "key" && principal.role !== "read" && belongsTo(principal, scope);
    return scopedKey({ kind: hasKey ? "public-endpoint-with-key" : "public-endpoint" }, key);
  }

  /** The endpoint, if the caller may call it. To another tenant's key it does not exist. */
  async function findEndpoint(
    params: EndpointCall["params"],
    request: Request,
  ): Promise<ResolvedWorkflow & { scope: Scope }> {
    const missing = new Refusal("not_found", "There is no endpoint at this URL. Check its tenant, environment and id.");
    const { data: scope } = fields.scope.safeParse(params);
    if (!scope) throw missing;
    const resolved = await requireActive(scope)
      .then(() => catalog.resolve(scope, `endpoint:${params.id}`))
      .catch((error) => {
        // These refusals list the workflows that exist, which anonymous callers must not see.
        throw ["not_found", "unknown_workflow"].includes(refusalOf(error)?.code ?? "") ? missing : error;
      });
    const { endpoint } = resolved.workflow;
    if (!endpoint) throw missing;
    if (!endpoint.public) {
      const principal = await authenticator.authenticate(request);
      if (principal.kind !== "operator" && !belongsTo(principal, scope)) throw missing;
      authorize(principal, { access: "trigger" });
    }
    return { ...resolved, scope };
  }

  /** Waits for the run to end. Retries while the engine restarts, because a caller that follows redirects cannot. */
  async function awaitEnd(ref: RunRef, waitMs: number): Promise<Run> {
    const deadline = Date.now() + waitMs;
    await requireActive(ref.scope);
    for (;;) {
      try {
        return await engine.get(ref, { waitMs: Math.max(0, deadline - Date.now()) });
      } catch (error) {
        if (refusalOf(error)?.code !== "unavailable" || Date.now() >= deadline) throw error;
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    }
  }
}

function belongsTo(principal: Principal, scope: Scope): boolean {
  return principal.kind !== "operator" && scopePath(principal.scope) === scopePath(scope);
}

function prefersAsync(request: Request): boolean {
  return /(^|,)\s*respond-async\s*($|[,;])/i.test(request.headers.get("prefer") ?? "");
}

/** Adds to the query of a URL that may be relative. */
function withToken(url: string, link: string): string {
  const [address = "", ...fragment] = url.replace(/[^\x21-\x7e]+/g, encodeURIComponent).split("#");
  return [`${address}${address.includes("?") ? "&" : "?"}token=${link}`, ...fragment].join("#");
}
