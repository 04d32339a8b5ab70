import { derive } from "@stepwell/sdk/wire";
import type { EnvironmentPrincipal, TokenPrincipal } from "../access/principal.ts";

/** Who chose an idempotency key: a key or token of the environment, or a caller at a URL that needs neither. */
export type KeyOwner = EnvironmentPrincipal | { kind: "wait-url" | "public-endpoint" | "public-endpoint-with-key" };

/**
 * Prefixes an idempotency key with its owner's key space, so that no caller can use up another's key or get another's
 * answer. An environment's API keys share the unprefixed space. A prefix ends in NUL, which no request can contain.
 */
export function scopedKey(owner: KeyOwner, key: string | undefined): string | undefined {
  if (key === undefined || owner.kind === "key") return key;
  return `${owner.kind === "token" ? spaceOf(owner) : owner.kind}\0${key}`;
}

/** Tokens with the same limits share a key space, whatever their abilities, so a retry survives a refresh. */
function spaceOf({ runs, workflows, labels = {} }: TokenPrincipal): string {
  const sorted = (items: string[] | undefined): string => JSON.stringify(items ? [...new Set(items)].sort() : null);
  const pairs = Object.entries(labels).map((pair) => JSON.stringify(pair));
  return derive(sorted(runs), sorted(workflows), sorted(pairs));
}
