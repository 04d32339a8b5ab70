import { derive, Refusal, secretsEqual } from "@stepwell/sdk/wire";
import type { TokenRequest } from "../contracts/engine.ts";
import type { Alias } from "../contracts/run.ts";
import type { LiveRun } from "./live-run.ts";

export function unknownToken(): Refusal {
  return new Refusal("not_found", "There is no such token. Check its id or URL.");
}

export function checkSecret(run: LiveRun | undefined, tokenId: string, secret: string): void {
  if (!run || !secretsEqual(secret, derive(run.state.origin.tokenSecret, tokenId))) throw unknownToken();
}

/** Completes a wait token, or returns the resumed run that the token has moved to. */
export function completeToken(run: LiveRun, { tokenId, secret, payload, requestKey }: TokenRequest): Alias | null {
  const { state, store } = run;
  if (secret !== undefined) checkSecret(run, tokenId, secret);
  const key = requestKey && `token:${tokenId}:${requestKey}`;
  if (store.storedAnswer(key)) return null;
  const successor = state.head.resumedAs?.at(-1);
  if (successor !== undefined) return { sameAs: successor };

  const isOpen = [...state.operations.values()].some(
    (operation) => operation.kind === "token" && operation.name === tokenId,
  );
  // A stopping run leaves the token open and keeps the message, for a resume.
  const isAnswered = [...state.inbox.values()].some(
    ({ channel, name, takenBy }) => channel === "token" && name === tokenId && !takenBy,
  );
  if (!isOpen || isAnswered) {
    if (secret === undefined && !wasCreated(run, tokenId)) throw unknownToken();
    throw new Refusal("conflict", "The token is no longer open: it was completed, or timed out, or its run has ended.");
  }
  run.apply({ type: "message", message: { channel: "token", name: tokenId, payload } });
  store.storeAnswer(key, true);
  return null;
}

function wasCreated({ journal }: LiveRun, tokenId: string): boolean {
  for (const entry of journal.after(0)) if (entry.type === "start" && entry.tokenId === tokenId) return true;
  return false;
}
