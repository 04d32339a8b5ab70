import { pack } from "@stepwell/sdk/values";
import { errorFromSummary, type JournalEntry, type Scope, SEALED_ERROR, type SealedError } from "@stepwell/sdk/wire";
import { pathOf } from "../database/scoped.ts";
import type { Vault } from "../secrets/vault.ts";

/** The key with which an environment's runners seal the errors that hold its secrets. */
export function errorKeyOf(vault: Vault, scope: Scope): string {
  return vault.secretFor(`errors of ${pathOf(scope)}`);
}

/** An entry as people see it. An older runner stored requests' headers in an error's `value`, so that is made anew. */
export function masked(entry: JournalEntry): JournalEntry {
  if (entry.type !== "settle") return entry;
  if (entry.outcome.status === "ok") return { ...entry, outcome: { ...entry.outcome, sealed: undefined } };
  if (entry.outcome.status !== "error") return entry;
  const { status, error, value } = entry.outcome;
  return { ...entry, outcome: { status, error, value: value && pack(errorFromSummary(error)) } };
}

/** An entry as the body gets it. */
export async function unmasked(vault: Vault, scope: Scope, entry: JournalEntry): Promise<JournalEntry> {
  if (entry.type !== "settle" || !("sealed" in entry.outcome) || entry.outcome.sealed === undefined) return entry;
  const { sealed, ...outcome } = entry.outcome;
  const { value }: SealedError = JSON.parse(await vault.open(sealed, SEALED_ERROR, errorKeyOf(vault, scope)));
  return { ...entry, outcome: { ...outcome, value } };
}
