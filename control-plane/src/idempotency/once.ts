import { derive, Refusal } from "@stepwell/sdk/wire";
import { and, eq, isNull, lt } from "drizzle-orm";
import type { Principal } from "../access/principal.ts";
import type { Database } from "../database/database.ts";
import { pathOf } from "../database/scoped.ts";
import type { Call } from "../http/route.ts";
import type { Vault } from "../secrets/vault.ts";
import { storedAnswers } from "./tables.ts";

const KEPT_MS = 24 * 3_600_000;

/** The first request renews its claim while it works, so the claim of a server that died soon lapses. */
const CLAIM_MS = 15_000;
const RENEW_MS = 3_000;
const POLL_MS = 100;

/** Honours `Idempotency-Key` for a POST whose effect cannot do so itself, by storing its JSON answer. */
export type Once = <T>(call: Call<Principal>, work: () => Promise<T>) => Promise<T>;

/** A repeat waits for the first request and gets its answer. A request that fails leaves the key unused. */
export function createOnce(db: Database, vault: Vault): Once {
  return async <T>({ principal, requestKey, http }: Call<Principal>, work: () => Promise<T>): Promise<T> => {
    if (requestKey === undefined) return work();
    const owner = principal.kind === "operator" ? "operator" : pathOf(principal.scope);
    const caller = principal.kind === "operator" ? "operator" : derive(JSON.stringify(principal));
    const request = derive(http.req.path, requestKey);
    const place = `answer ${request} of ${owner}`;
    const row = and(eq(storedAnswers.owner, owner), eq(storedAnswers.request, request));
    const claim = and(row, isNull(storedAnswers.answer));

    for (;;) {
      const [, claimed, [first]] = await db.batch([
        db.delete(storedAnswers).where(and(row, lt(storedAnswers.expiresAt, Date.now()))),
        db
          .insert(storedAnswers)
          .values({ owner, request, caller, expiresAt: Date.now() + CLAIM_MS })
          .onConflictDoNothing()
          .returning({ request: storedAnswers.request }),
        db.select().from(storedAnswers).where(row),
      ]);
      if (claimed.length > 0) break;
      if (first?.caller !== caller) throw new Refusal("conflict", "This Idempotency-Key is taken. Use another.");
      if (first.answer !== null) return JSON.parse(await vault.open(first.answer, place));
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }

    const renewal = setInterval(() => {
      const expiresAt = Date.now() + CLAIM_MS;
      db.update(storedAnswers).set({ expiresAt }).where(claim).catch(leaveToLapse);
    }, RENEW_MS);
    try {
      const result = await work();
      const answer = await vault.seal(JSON.stringify(result), place);
      const expiresAt = Date.now() + KEPT_MS;
      // The work is done, and its answer may be the only sight of a secret, so it goes out even if it cannot be kept.
      await db.update(storedAnswers).set({ answer, expiresAt }).where(claim).catch(leaveToLapse);
      return result;
    } catch (error) {
      await db.delete(storedAnswers).where(claim).catch(leaveToLapse);
      throw error;
    } finally {
      clearInterval(renewal);
    }
  };
}

function leaveToLapse(): void {}
