import type { StepwellError } from "../client/index.ts";
import type { Feed } from "./feed.ts";
import type { Intent } from "./options.ts";
import type { RequestGuard } from "./request-guard.ts";

export interface RouteRequest {
  request: Request;
  query: URLSearchParams;
  /** The path's `:name` segments, decoded. */
  params: Record<string, string>;
}

/** A validated request, before the middleware and the auth hooks have run. */
export interface PreparedRequest extends Intent {
  /** `intent` is as the middleware left it. */
  perform(guard: RequestGuard, intent: Intent): Promise<Response | Feed>;
}

export interface Route {
  method: "GET" | "POST" | "DELETE";
  /** Relative to the base path. */
  path: string;
  /** Reads and validates the request. */
  prepare(call: RouteRequest): PreparedRequest | Promise<PreparedRequest>;
  /** Rewrites every response of the route, including those that hooks throw. */
  finish?(response: Response): Promise<Response>;
}

/** One wire protocol. Of the routes that fit a request, the first is taken. */
export interface Dialect<Name extends string = string> {
  routes: Record<Name, Route>;
  refuse(error: StepwellError): Response;
  noRoute(): Response;
}

/** The parameters of `path` if it is an instance of `pattern`. */
export function matchPath(pattern: string, path: string): Record<string, string> | undefined {
  const wanted = pattern.split("/");
  const given = path.split("/");
  if (wanted.length !== given.length) return undefined;
  const params: Record<string, string> = {};
  for (const [index, part] of wanted.entries()) {
    const segment = given[index] ?? "";
    if (!part.startsWith(":") || segment === "") {
      if (part !== segment) return undefined;
      continue;
    }
    try {
      params[part.slice(1)] = decodeURIComponent(segment);
    } catch {
      return undefined;
    }
  }
  return params;
}
