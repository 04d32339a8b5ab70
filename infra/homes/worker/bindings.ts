import type { DurableObjectNamespace } from "@cloudflare/workers-types";
import { Refusal } from "@stepwell/sdk/wire";

/** A class to export from the Worker. Its arguments are untyped so that users need no particular Workers types. */
export type ObjectClass = new (state: never, env: never) => object;

export function requireNamespace(env: object, name: string): DurableObjectNamespace {
  const namespace: DurableObjectNamespace | undefined = Reflect.get(env, name);
  if (namespace) return namespace;
  throw new Refusal("unavailable", `The Worker has no binding ${name}. Add it to durable_objects in wrangler.jsonc.`);
}

export function requireVariable(env: object, name: string, minLength = 1): string {
  const text: unknown = Reflect.get(env, name);
  if (typeof text === "string" && text.length >= minLength) return text;
  const problem = text ? `has fewer than ${minLength} characters` : "is not set";
  throw new Refusal("unavailable", `The Worker's ${name} ${problem}. Set it with: wrangler secret put ${name}`);
}
