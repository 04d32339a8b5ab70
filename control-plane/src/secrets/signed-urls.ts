import { hmacHex, Refusal, secretsEqual } from "@stepwell/sdk/wire";
import * as z from "zod";
import type { Vault } from "./vault.ts";

/** Lenient, so that a URL with no signature is refused as one with a wrong signature is. */
export const signedQuery = z.object({ expires: z.string().default(""), signature: z.string().default("") });

/** A query string that grants access to `subject` for `ttlMs`. */
export function signQuery(vault: Vault, subject: string[], ttlMs: number): string {
  const expires = String(Date.now() + ttlMs);
  return `expires=${expires}&signature=${signatureOf(vault, subject, expires)}`;
}

export function verifyQuery(vault: Vault, subject: string[], query: z.infer<typeof signedQuery>): void {
  if (!secretsEqual(signatureOf(vault, subject, query.expires), query.signature)) {
    throw new Refusal("invalid_signature", "This URL was not signed by this server, or has been changed.");
  }
  if (Number(query.expires) < Date.now()) throw new Refusal("invalid_signature", "This URL has expired.");
}

function signatureOf(vault: Vault, subject: string[], expires: string): string {
  return hmacHex(vault.secretFor("urls"), JSON.stringify([expires, ...subject]));
}
