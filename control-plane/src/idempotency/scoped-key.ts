import { derive } from "@stepwell/sdk/wire";
import type { Member, TokenHolder } from "../access/principal.ts";

/** Who chose an idempotency key: a key or token of the environment, or a caller at a URL that needs neither. */
export type KeyOwner = Member | { kind: "wait-url" | "public-endpoint" | "public-endpoint-with-key" };

/**
 * The idempotency key that the engine is given, so that no caller can use up another's or be handed its answer. The
 * environment's keys share one space, and theirs pass unchanged. Every other has a NUL, which no request can hold.
 */
export function scopedKey(owner: KeyOwner, key: string | undefined): string | undefined {
  if (key === undefined || owner.kind === "key") return key;
  return `${owner.kind === "token" ? spaceOf(owner) : owner.kind}\0${key}`;
}

/** Tokens with the same limits share a space, whatever their abilities, so a retry survives a refreshed token. */
function spaceOf({ runs, workflows, labels = {} }: TokenHolder): string {
  const sorted = (items: string[] | undefined): string => JSON.stringify(items ? [...new Set(items)].sort() : null);
  const pairs = Object.entries(labels).map((pair) => JSON.stringify(pair));
  return derive(sorted(runs), sorted(workflows), sorted(pairs));
}
