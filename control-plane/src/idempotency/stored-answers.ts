import { derive, Refusal } from "@stepwell/sdk/wire";
import { and, eq, isNull, lt } from "drizzle-orm";
import type { Principal } from "../access/principal.ts";
import type { Database } from "../database/database.ts";
import { scopePath } from "../database/scope.ts";
import type { Call } from "../http/route.ts";
import type { Vault } from "../secrets/vault.ts";
import { storedAnswers } from "./tables.ts";

const KEPT_MS = 24 * 3_600_000;

/** The first request renews its claim on the key while it works, so the claim of a server that died soon expires. */
const CLAIM_MS = 15_000;
const RENEW_MS = 3_000;
const POLL_MS = 100;

/** Makes a POST honour `Idempotency-Key` by storing its JSON answer. For work that is not idempotent by itself. */
export type Idempotent = <T>(call: Call<Principal>, work: () => Promise<T>) => Promise<T>;

/** A repeat waits for the first request and gets its answer. A request that fails leaves the key unused. */
export function createIdempotent(db: Database, vault: Vault): Idempotent {
  return async <T>({ principal, requestKey, http }: Call<Principal>, work: () => Promise<T>): Promise<T> => {
    if (requestKey === undefined) return work();
    const owner = principal.kind === "operator" ? "operator" : scopePath(principal.scope);
    const caller = principal.kind === "operator" ? "operator" : derive(JSON.stringify(principal));
    const request = derive(http.req.path, requestKey);
    const context = `answer ${request} of ${owner}`;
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
      if (first.answer !== null) return JSON.parse(await vault.open(first.answer, context));
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }

    const renewal = setInterval(() => {
      const expiresAt = Date.now() + CLAIM_MS;
      db.update(storedAnswers).set({ expiresAt }).where(claim).catch(letClaimExpire);
    }, RENEW_MS);
    try {
      const result = await work();
      const answer = await vault.seal(JSON.stringify(result), context);
      const expiresAt = Date.now() + KEPT_MS;
      // The answer may hold a secret that is shown only once, so it is returned even if it cannot be stored.
      await db.update(storedAnswers).set({ answer, expiresAt }).where(claim).catch(letClaimExpire);
      return result;
    } catch (error) {
      await db.delete(storedAnswers).where(claim).catch(letClaimExpire);
      throw error;
    } finally {
      clearInterval(renewal);
    }
  };
}

function letClaimExpire(): void {}
