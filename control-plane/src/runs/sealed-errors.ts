import { pack } from "@stepwell/sdk/values";
import { errorFromSummary, type JournalEntry, type Scope, SEALED_ERROR, type SealedError } from "@stepwell/sdk/wire";
import { scopePath } from "../database/scope.ts";
import type { Vault } from "../secrets/vault.ts";

/** The key with which an environment's runners seal the errors that hold its secrets. */
export function errorKeyOf(vault: Vault, scope: Scope): string {
  return vault.secretFor(`errors of ${scopePath(scope)}`);
}

/** A journal entry with secrets masked. An error's `value` is rebuilt, as older runners stored headers in it. */
export function maskEntry(entry: JournalEntry): JournalEntry {
  if (entry.type !== "settle") return entry;
  if (entry.outcome.status === "ok") return { ...entry, outcome: { ...entry.outcome, sealed: undefined } };
  if (entry.outcome.status !== "error") return entry;
  const { status, error, value } = entry.outcome;
  return { ...entry, outcome: { status, error, value: value && pack(errorFromSummary(error)) } };
}

/** A journal entry as the workflow's body receives it, with its sealed value decrypted. */
export async function unmaskEntry(vault: Vault, scope: Scope, entry: JournalEntry): Promise<JournalEntry> {
  if (entry.type !== "settle" || !("sealed" in entry.outcome) || entry.outcome.sealed === undefined) return entry;
  const { sealed, ...outcome } = entry.outcome;
  const { value }: SealedError = JSON.parse(await vault.open(sealed, SEALED_ERROR, errorKeyOf(vault, scope)));
  return { ...entry, outcome: { ...outcome, value } };
}
