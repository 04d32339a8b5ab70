import type { LogFields } from "@stepwell/orchestrator";
import type { Ability } from "@stepwell/sdk/api";
import type { Context } from "hono";
import type * as z from "zod";
import type { Lease } from "../access/lease.ts";
import type { KeyHolder, Member, Operator, Permission, Principal } from "../access/principal.ts";

type Access = Permission["access"];

type PrincipalFor<A extends Access, T> = A extends "public"
  ? undefined
  : A extends "any"
    ? Principal
    : A extends "operator"
      ? Operator
      : [T] extends [Ability]
        ? Member
        : KeyHolder;

type ParamsOf<Path extends string> = Path extends `${string}:${infer Rest}`
  ? Rest extends `${infer Name}/${infer Tail}`
    ? Name | ParamsOf<Tail>
    : Rest
  : never;

/** A request that has been authenticated, authorized and validated. */
export interface Call<Who = Principal | undefined, Param extends string = string, Query = unknown, Body = unknown> {
  principal: Who;
  params: Record<Param, string>;
  query: Query;
  body: Body;
  /** The `Idempotency-Key` header. */
  requestKey: string | undefined;
  requestId: string;
  http: Context;
  /** Adds fields, such as `runId`, to the request's log line. */
  note(fields: LogFields): void;
  /** For a streamed answer. An answer held by `?wait` has its credential checked again unasked. */
  lease(): Lease;
}

interface Description extends Permission {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE" | "ALL";
  /** In Hono's syntax. Of two that match, the one listed first wins. */
  path: string;
  summary: string;
  /** Given each parameter as text, or as an array of text if it is repeated. */
  query?: z.ZodType;
  /** It lists, counts, follows or acts on many things, so a parameter that only looks like a filter is refused. */
  list?: true;
  /** JSON. An empty body counts as `{}`. */
  body?: z.ZodType;
  /** 1 MiB by default. */
  maxBodyBytes?: number;
  /** The media type of a body that the handler reads itself, with `readBytes`. */
  accepts?: string;
  /** The schema of a JSON answer, or the media type of a `Response` that the handler makes itself. */
  answer: z.ZodType | string;
  /** Needs the signature headers. The handler checks them, as only it has the body. */
  signed?: true;
}

/** One operation of the API. Its checks and its OpenAPI entry both come from this. */
export interface Route extends Description {
  handle(call: Call): unknown;
}

type Answer<R> = Response | (R extends z.ZodType ? z.output<R> : never);

/** Declares a route, and gives its handler the types that the declaration promises. */
export function route<
  Path extends string,
  A extends Access,
  R extends z.ZodType | string,
  T extends Ability | undefined = undefined,
  Query = undefined,
  Body = undefined,
>(
  declaration: Description & {
    path: Path;
    access: A;
    token?: T;
    query?: z.ZodType<Query>;
    body?: z.ZodType<Body>;
    answer: R;
    handle(call: Call<PrincipalFor<A, T>, ParamsOf<Path>, Query, Body>): Answer<R> | Promise<Answer<R>>;
  },
): Route {
  // `createApi` makes the checks that these types stand for.
  return declaration as Route;
}
