import type { LogFields } from "@stepwell/orchestrator";
import type { Ability } from "@stepwell/sdk/api";
import type { Context } from "hono";
import type * as z from "zod";
import type { CredentialCheck } from "../access/credential-check.ts";
import type { EnvironmentPrincipal, KeyPrincipal, Operator, Permission, Principal } from "../access/principal.ts";
import type { Pace } from "../turns/turns.ts";
import type { JsonPieces } from "./json-stream.ts";

type Access = Permission["access"];

type PrincipalFor<A extends Access, T> = A extends "public"
  ? undefined
  : A extends "any"
    ? Principal
    : A extends "operator"
      ? Operator
      : [T] extends [Ability]
        ? EnvironmentPrincipal
        : KeyPrincipal;

type ParamsOf<Path extends string> = Path extends `${string}:${infer Rest}`
  ? Rest extends `${infer Name}/${infer Tail}`
    ? Name | ParamsOf<Tail>
    : Rest
  : never;

/** A request that has been authenticated, authorized and validated. */
export interface Call<Caller = Principal | undefined, Param extends string = string, Query = unknown, Body = unknown> {
  principal: Caller;
  params: Record<Param, string>;
  query: Query;
  body: Body;
  /** For each stage of the handler whose cost grows with `body`. */
  pace: Pace;
  /** The `Idempotency-Key` header. */
  requestKey: string | undefined;
  requestId: string;
  http: Context;
  /** Adds fields, such as `runId`, to the request's log line. */
  addLogFields(fields: LogFields): void;
  /** Keeps rechecking the credential, for a streamed answer. An answer held by `?wait` is rechecked automatically. */
  watchCredential(): CredentialCheck;
}

interface RouteSpec extends Permission {
  summary: string;
  /** Receives each query parameter as a string, or as an array of strings if it is repeated. */
  query?: z.ZodType;
  /**
   * The route lists, counts, follows or acts on many things, so a query parameter like a mistyped filter is refused.
   */
  list?: true;
  /** The schema of the JSON body. An empty body counts as `{}`. */
  body?: z.ZodType;
  /** 1 MiB by default. */
  maxBodyBytes?: number;
  /** The media type of a body that the handler reads itself, with `readBytes`. */
  accepts?: string;
  /** The schema of a JSON answer, or the media type of a `Response` that the handler makes itself. */
  answer: z.ZodType | string;
  /** The answer may hold whole values, whose size is known only once they are read. The tenant then pays for them. */
  readsValues?: true;
  /** Needs the signature headers. The handler checks them, as only it has the body. */
  signed?: true;
}

/** One route of the API. Its checks and its OpenAPI entry both come from this. `../routes.ts` lists them all. */
export interface Route extends RouteSpec {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE" | "ALL";
  /** In Hono's syntax. Of two that match, the one listed first wins. */
  path: string;
  handle(call: Call): unknown;
}

type Answer<R> = Response | (R extends z.ZodType ? z.output<R> | JsonPieces : never);

/** Declares a route, and gives its handler the types that the declaration promises. */
export function route<
  Path extends string,
  A extends Access,
  R extends z.ZodType | string,
  T extends Ability | undefined = undefined,
  Query = undefined,
  Body = undefined,
>(
  method: Route["method"],
  path: Path,
  declaration: RouteSpec & {
    access: A;
    token?: T;
    query?: z.ZodType<Query>;
    body?: z.ZodType<Body>;
    answer: R;
    handle(call: Call<PrincipalFor<A, T>, ParamsOf<Path>, Query, Body>): Answer<R> | Promise<Answer<R>>;
  },
): Route {
  // `createApi` makes the checks that these types stand for.
  return { method, path, ...declaration } as Route;
}
