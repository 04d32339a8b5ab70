import type { DurableObjectNamespace, R2Bucket } from "@cloudflare/workers-types";
import * as z from "zod";

/** The bindings of `wrangler.jsonc`. Fleets, secrets and variables are looked up by name. */
export interface Env {
  ACTORS: DurableObjectNamespace;
  INDEXERS: DurableObjectNamespace;
  MAINTAINER: DurableObjectNamespace;
  BUNDLES: R2Bucket;
  CONSOLE: { fetch(url: string): Promise<Response> };
  [name: string]: unknown;
}

/** The Worker's variables and secrets as text, without its other bindings. */
export function variablesOf(env: Env): Record<string, string> {
  return Object.fromEntries(
    Object.entries(env).flatMap(([name, value]) =>
      typeof value === "string" || typeof value === "number" ? [[name, String(value)]] : [],
    ),
  );
}

function secretSchema(length: number): z.ZodString {
  const fix = "Make one with: openssl rand -hex 32";
  return z.string(`It is not set. ${fix}`).min(length, `It needs ${length} characters. ${fix}`);
}

const settingsSchema = z.object({
  STEPWELL_PUBLIC_URL: z
    .url({ protocol: /^https?$/, error: "Give the Worker's address, such as https://workflows.example.com." })
    .transform((url) => new URL(url).origin),
  STEPWELL_OPERATOR_KEY: secretSchema(16),
  STEPWELL_MASTER_SECRET: secretSchema(32),
  // Not ws://, because a Worker cannot share a WebSocket between requests.
  LIBSQL_URL: z.url({ protocol: /^(libsql|https?)$/, error: "Give the database's libsql:// or https:// address." }),
  LIBSQL_AUTH_TOKEN: z.string().optional(),
});

export type Settings = z.infer<typeof settingsSchema>;

/** Validates the Worker's secrets. The error names each wrong secret, and never shows a value. */
export function readSettings(env: object): Settings {
  const parsed = settingsSchema.safeParse(env);
  if (parsed.success) return parsed.data;
  throw new Error(parsed.error.issues.map(({ path, message }) => `${path.join()}: ${message}`).join("\n"));
}
