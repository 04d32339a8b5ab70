import type { RunRef } from "@stepwell/orchestrator";
import { done } from "@stepwell/sdk/api";
import { limits, type Packed } from "@stepwell/sdk/values";
import { completeTokenBody, fields, Refusal, runEventBody, signalBody } from "@stepwell/sdk/wire";
import type { EnvironmentPrincipal } from "../access/principal.ts";
import { parseThirdPartyJson, readBytes } from "../http/body.ts";
import { ifNotFound } from "../http/errors.ts";
import { type Call, type Route, route } from "../http/route.ts";
import { scopedKey } from "../idempotency/scoped-key.ts";
import { paceFor } from "../turns/turns.ts";
import { requireRun } from "./access.ts";
import type { RunDependencies } from "./dependencies.ts";
import { packParsed, payloadOf, VALUE_BODY_BYTES } from "./input.ts";

const OK = { ok: true } as const;

/** Routes that deliver a message to one run: an event, a signal, or the payload of a wait token. */
export function messageRoutes({ engine, turns, requireActive }: RunDependencies): Route[] {
  const signalling = { access: "trigger", token: "signal", maxBodyBytes: VALUE_BODY_BYTES, answer: done } as const;
  return [
    route("POST", "/api/runs/:id/events", {
      ...signalling,
      summary: "Send an event to one run",
      body: runEventBody,
      handle: (call) =>
        deliver(call, (ref, message) => engine.send(ref, { channel: "event", name: call.body.eventType, ...message })),
    }),
    route("POST", "/api/runs/:id/signals", {
      ...signalling,
      summary: "Send a signal to a run",
      body: signalBody,
      handle: (call) =>
        deliver(call, (ref, message) => engine.send(ref, { channel: "signal", name: call.body.name, ...message })),
    }),
    route("POST", "/api/runs/:id/tokens/:tokenId", {
      ...signalling,
      summary: "Complete a token of a run",
      body: completeTokenBody,
      handle: (call) =>
        deliver(call, (ref, message) => engine.completeToken(ref, { tokenId: call.params.tokenId, ...message })),
    }),
    route("POST", "/t/:tenant/:environment/:runId/:token", {
      summary: "Complete a token through its public URL. The body is the payload",
      access: "public",
      accepts: "application/json",
      answer: done,
      async handle({ params, requestKey: given, http, addLogFields }) {
        const requestKey = scopedKey({ kind: "wait-url" }, given);
        const [, tokenId, secret] = /^(.{1,256})\.([^.]{1,256})$/.exec(params.token) ?? [];
        const { data: scope } = fields.scope.safeParse(params);
        const { data: runId } = fields.name.safeParse(params.runId);
        const complete = async (): Promise<typeof OK | undefined> => {
          if (!scope || !runId || !tokenId || !secret) return undefined;
          addLogFields({ ...scope, runId });
          await requireActive(scope);
          // The secret is checked before the body is read, or an anonymous caller could make the server parse 16 MiB.
          await engine.checkToken({ scope, runId }, { tokenId, secret });
          const bytes = await readBytes(http.req.raw, limits.valueBytes);
          const pace = paceFor(turns, scope.tenant, bytes.length);
          const payload = await packParsed(await parseThirdPartyJson(bytes, pace), "The payload", pace);
          await pace(() => engine.completeToken({ scope, runId }, { tokenId, secret, payload, requestKey }));
          return OK;
        };
        // The same 404 whichever part of the URL is wrong, so that a caller cannot learn which runs exist.
        const answer = await complete().catch(ifNotFound);
        if (!answer) throw new Refusal("not_found", "There is no token at this URL. Check that it was copied whole.");
        return answer;
      },
    }),
  ];

  async function deliver(
    call: Call<EnvironmentPrincipal, "id", unknown, object>,
    send: (ref: RunRef, message: { payload: Packed; requestKey: string | undefined }) => Promise<void>,
  ): Promise<typeof OK> {
    const ref = await requireRun(engine, call);
    const payload = await payloadOf(call.body, call.pace);
    await call.pace(() => send(ref, { payload, requestKey: scopedKey(call.principal, call.requestKey) }));
    return OK;
  }
}
