import { fromFields, toBase64 } from "@stepwell/sdk/values";
import { type EndpointResponse, endpointResponse, type Run } from "@stepwell/sdk/wire";
import { HOP_BY_HOP } from "./request.ts";

/** Headers with which an answer could act on the whole origin, which the console and every tenant share. */
const ORIGIN_WIDE =
  /^(set-cookie2?|set-login|clear-site-data|strict-transport-security|alt-svc|service-worker-allowed|nel|report-to|reporting-endpoints|accept-ch|critical-ch|origin-agent-cluster|use-as-dictionary|sec(ure)?-.*|x-accel-.*|x-sendfile)$/;

/** A page gets an origin of its own and no script. Forms and links still work, as an approval page needs. */
const SANDBOX = "sandbox allow-forms allow-popups allow-popups-to-escape-sandbox allow-downloads";

const BODILESS = [204, 205, 304];

/** The HTTP response of an ended run. The caller may be anonymous, so a failure gives only the run's id. */
export function outcomeOf(run: Run): EndpointResponse {
  const { data } = endpointResponse.safeParse(run.status === "completed" ? fromFields(run, "output") : undefined);
  if (data) return { ...data, headers: data.headers.filter(([name]) => !HOP_BY_HOP.test(name.toLowerCase())) };
  const [status, error, what] =
    run.status === "cancelled" ? [409, "cancelled", "was cancelled"] : [500, "endpoint_failed", "failed"];
  const message = `The endpoint's run ${what}. Its owner can see why with \`stepwell runs show ${run.id}\`.`;
  const body = new TextEncoder().encode(JSON.stringify({ error, message }));
  return { status, headers: [["content-type", "application/json"]], body };
}

/** A tenant's answer, made safe to serve from the platform's origin. */
export function sandboxedResponse({ status, headers: given, body }: EndpointResponse, runId: string): Response {
  const headers = new Headers();
  for (const [name, value] of given) {
    if (!ORIGIN_WIDE.test(name.toLowerCase()) && isValidHeader(name, value)) headers.append(name, value);
  }
  // A browser enforces every policy it is given, so the tenant's own can only add to this one.
  headers.append("content-security-policy", SANDBOX);
  headers.set("x-content-type-options", "nosniff");
  headers.set("stepwell-run-id", encodeURIComponent(runId));
  if (!headers.has("cache-control")) headers.set("cache-control", "no-store");
  if (!headers.has("referrer-policy")) headers.set("referrer-policy", "no-referrer");
  // Without `encodeBody`, a Worker would compress a body that says it is compressed once more.
  const init = { status, headers, encodeBody: "manual" };
  return new Response(BODILESS.includes(status) ? null : new Uint8Array(body), init);
}

/** A tenant's answer as data, for `endpointProxy()` to serve untouched from the tenant's own origin. */
export function envelopeResponse({ status, headers, body }: EndpointResponse): Response {
  return Response.json(
    { status, headers: headers.filter(([name, value]) => isValidHeader(name, value)), body: toBase64(body) },
    { headers: { "stepwell-envelope": "1", "cache-control": "no-store", "x-content-type-options": "nosniff" } },
  );
}

function isValidHeader(name: string, value: string): boolean {
  return /^[\w!#$%&'*+.^`|~-]+$/.test(name) && /^[\t\x20-\x7e\x80-\xff]*$/.test(value);
}

/** Sends the caller to `url`: with a 303, which turns any method into GET, or a 202 for `respond-async`. */
export function pendingResponse(url: string, runId: string, respondAsync: boolean): Response {
  const headers = {
    location: url,
    "stepwell-pending": "1",
    "stepwell-run-id": encodeURIComponent(runId),
    "cache-control": "no-store",
    "access-control-allow-origin": "*",
    "access-control-expose-headers": "*",
    ...(respondAsync && { "preference-applied": "respond-async" }),
  };
  return Response.json({ runId, url }, { status: respondAsync ? 202 : 303, headers });
}
