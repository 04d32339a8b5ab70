import type { DurableObjectNamespace, R2Bucket } from "@cloudflare/workers-types";

/** The bindings of `wrangler.jsonc`. Fleets, secrets and variables are looked up by name. */
export interface Env {
  ACTORS: DurableObjectNamespace;
  INDEXERS: DurableObjectNamespace;
  MAINTAINER: DurableObjectNamespace;
  BUNDLES: R2Bucket;
  CONSOLE: { fetch(url: string): Promise<Response> };
  [name: string]: unknown;
}

/** The variables and secrets alone. */
export function textsOf(env: Env): Record<string, string> {
  return Object.fromEntries(
    Object.entries(env).flatMap(([name, value]) =>
      typeof value === "string" || typeof value === "number" ? [[name, String(value)]] : [],
    ),
  );
}
