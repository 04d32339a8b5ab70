import { untyped } from "../client/client.ts";
import type { AnyClient, Client } from "../client/index.ts";
import { getOwn, parseDuration } from "../protocol/values/index.ts";
import type { Auth } from "./auth.ts";
import { type AuthAdapter, nativeAuthAdapter } from "./auth-adapter.ts";
import { type Dialect, matchPath, type Route } from "./dialect.ts";
import type { DurablyAuth, MixedAuth } from "./durably/auth.ts";
import { durablyAuthAdapter, mixedAuthAdapter } from "./durably/auth-adapter.ts";
import { durablyDialect } from "./durably/routes.ts";
import { feedResponse } from "./feed.ts";
import { nativeDialect } from "./native.ts";
import type { DialectName, HandlerEvent, HandlerOptions } from "./options.ts";
import { RequestGuard } from "./request-guard.ts";
import { isCrossSiteForgery } from "./requests.ts";
import { publicError, refusal } from "./responses.ts";
import { yieldstarDialect } from "./yieldstar.ts";

const dialects = { native: nativeDialect, durably: durablyDialect, yieldstar: yieldstarDialect };

type OperationName<Name extends DialectName> = keyof ReturnType<(typeof dialects)[Name]>["routes"];

/**
 * `handle` serves every route below `basePath`. Each other method serves one route, wherever it is mounted.
 * @example export const POST = handler.trigger;
 */
export type Handler<Name extends DialectName = "native"> = {
  /** @example export const GET = (request: Request) => handler.handle(request, "/stepwell"); */
  handle(request: Request, basePath?: string): Promise<Response>;
} & Record<OperationName<Name>, (request: Request) => Promise<Response>>;

export interface DurablyHandlerOptions<
  Context = undefined,
  Labels extends Record<string, string> = Record<string, string>,
> extends Omit<HandlerOptions<Context>, "dialect" | "auth"> {
  /** Without `auth`, anyone who can reach the handler can reach every run of the environment. */
  auth?: DurablyAuth<Context, Labels>;
}

/** A handler's options, whatever shapes its hooks take. */
interface Settings<Context> extends Omit<HandlerOptions<Context>, "auth"> {
  auth?: Pick<Auth<Context>, "authenticate">;
}

interface Match {
  route: Route;
  params: Record<string, string>;
}

/**
 * Lets an app's own users trigger and follow runs through the app, which keeps the platform's key to itself.
 * @example
 * const handler = createHandler(createClient(), {
 *   auth: {
 *     authenticate: sessionOf,
 *     scopeRuns: ({ userId }, filter) => ({ ...filter, labels: { ...filter.labels, userId } }),
 *   },
 * });
 */
export function createHandler<Context = undefined, Name extends DialectName = "native">(
  anyClient: AnyClient,
  options: HandlerOptions<Context, Name> = {},
): Handler<Name> {
  // The type of `auth` follows from the dialect, which the compiler cannot see for an unknown `Name`.
  const auth = options.auth as (Auth<unknown> & MixedAuth<unknown>) | undefined;
  const adapterFor = options.dialect === "durably" ? mixedAuthAdapter : nativeAuthAdapter;
  return buildHandler(anyClient, options, auth && adapterFor(auth));
}

/**
 * Takes the place of the function of this name in `@coji/durably`: the Durably dialect, with hooks that are given
 * Durably's own records and filters.
 *
 * @example
 * const handler = createDurablyHandler(createClient(), {
 *   auth: {
 *     authenticate: sessionOf,
 *     onRunAccess(_, run, { operation }) {
 *       if (operation === "cancel" && run.status === "leased") throw new Response("Too late.", { status: 403 });
 *     },
 *   },
 * });
 */
export function createDurablyHandler<
  Context = undefined,
  Labels extends Record<string, string> = Record<string, string>,
>(anyClient: AnyClient, options: DurablyHandlerOptions<Context, Labels> = {}): Handler<"durably"> {
  return buildHandler(anyClient, { ...options, dialect: "durably" }, options.auth && durablyAuthAdapter(options.auth));
}

function buildHandler<Context, Name extends DialectName>(
  anyClient: AnyClient,
  options: Settings<Context>,
  adapter: AuthAdapter | undefined,
): Handler<Name> {
  const client = untyped(anyClient);
  const makeDialect = getOwn<(client: Client) => Dialect>(dialects, options.dialect ?? "native");
  if (!makeDialect) throw new TypeError(`There is no dialect "${options.dialect}". Use native, durably or yieldstar.`);
  if (options.auth && typeof options.auth.authenticate !== "function") {
    throw new TypeError("`auth` needs an `authenticate` function.");
  }
  const dialect = makeDialect(client);
  const serve = requestServer(client, dialect, options, adapter);

  const handle = (request: Request, basePath = ""): Promise<Response> => {
    const { pathname } = new URL(request.url);
    const base = basePath.replace(/\/+$/, "");
    for (const route of pathname.startsWith(base) ? Object.values(dialect.routes) : []) {
      const params = route.method === request.method && matchPath(route.path, pathname.slice(base.length));
      if (params) return serve(request, { route, params });
    }
    return serve(request, undefined);
  };
  const single = (route: Route) => (request: Request) => {
    const { pathname, searchParams } = new URL(request.url);
    const tail = pathname.split("/").slice(1 - route.path.split("/").length);
    const params = matchPath(route.path, `/${tail.join("/")}`) ?? Object.fromEntries(searchParams);
    // A route with side effects refuses safe methods, so that following a link cannot cancel a run.
    const isAllowed = route.method === "GET" || !["GET", "HEAD", "OPTIONS"].includes(request.method);
    return serve(request, isAllowed ? { route, params } : undefined);
  };
  const operations = Object.entries(dialect.routes).map(([name, route]) => [name, single(route)]);
  return { handle, ...Object.fromEntries(operations) };
}

function requestServer<Context>(
  client: Client,
  dialect: Dialect,
  options: Settings<Context>,
  adapter: AuthAdapter | undefined,
): (request: Request, match: Match | undefined) => Promise<Response> {
  const { auth, onError = console.error } = options;
  const middleware = [options.middleware ?? []].flat();
  const everyMs = parseDuration(options.reauthorizeEvery ?? "1m", "`reauthorizeEvery`");

  async function authenticate(
    request: Request,
    signal: AbortSignal,
  ): Promise<{ identity: Context; guard: RequestGuard }> {
    const identity = await auth?.authenticate(request);
    if (auth && (identity === undefined || identity === null || identity === false)) {
      throw dialect.refuse(refusal("unauthorized", "Sign in first."));
    }
    // A hook may return its refusal instead of throwing it. That `Response` must not be taken for an identity.
    if (identity instanceof Response) throw identity;
    const requestKey = request.headers.get("idempotency-key") || undefined;
    const guard = new RequestGuard(client, { adapter, identity, requestKey, signal });
    return { identity: identity as Context, guard };
  }

  function refuse(request: Request, error: unknown): Response {
    if (error instanceof Response) return error;
    return dialect.refuse(publicError(error, request.signal.aborted ? () => {} : onError));
  }

  async function respond(request: Request, match: Match | undefined): Promise<Response> {
    const controller = new AbortController();
    if (request.signal.aborted) controller.abort();
    request.signal.addEventListener("abort", () => controller.abort());
    const { identity, guard } = await authenticate(request, controller.signal);
    await options.onRequest?.(request, identity);
    if (!match) return dialect.noRoute();
    if (isCrossSiteForgery(request))
      throw refusal("forbidden", "Another site may not send this request with your cookies.");
    const call = { request, query: new URL(request.url).searchParams, params: match.params };
    const { perform, ...intent } = await match.route.prepare(call);
    const event: HandlerEvent<Context> = { ...intent, auth: identity, context: {} };

    const act = async (): Promise<Response> => {
      guard.context = event.context;
      const outcome = await perform(guard, event);
      if (outcome instanceof Response) return outcome;
      const run = async (): Promise<unknown> => outcome.recheck((await authenticate(request, controller.signal)).guard);
      return feedResponse(outcome, {
        controller,
        recheck: auth && { everyMs, run },
        onError: (error) => refuse(request, error),
      });
    };
    const from = async (index: number): Promise<Response> => {
      const current = middleware[index];
      if (!current) return act().catch((error: unknown) => refuse(request, error));
      const response = await current(request, event, () => from(index + 1));
      if (!response) throw new TypeError("A middleware returned nothing. Return `next()` or a Response.");
      return response;
    };
    return from(0);
  }

  return async (request, match) => {
    const response = await respond(request, match).catch((error: unknown) => refuse(request, error));
    return match?.route.finish ? match.route.finish(response) : response;
  };
}
