import { Refusal, secretsEqual, sha256Hex } from "@stepwell/sdk/wire";
import { eq } from "drizzle-orm";
import type { Base } from "../base.ts";
import { idOfKey, isKey, type KeyRow } from "../keys/keys.ts";
import { keys } from "../keys/tables.ts";
import { operatorKeyId, sessionOf } from "../sessions/cookie.ts";
import { sessions } from "../sessions/tables.ts";
import { active, type EnvironmentLookup } from "../tenants/environments.ts";
import { verifyToken } from "../tokens/tokens.ts";
import { type Lease, openLease } from "./lease.ts";
import type { KeyHolder, Principal } from "./principal.ts";

const LAST_USE_PRECISION_MS = 60_000;

export interface Gate {
  /** Rejects with `unauthorized` or `suspended`. */
  authenticate(request: Request): Promise<Principal>;
  lease(request: Request): Lease;
  /** The holder of a key that still works. */
  holderOf(keyId: string): Promise<KeyHolder>;
}

/** Turns a key, a token or the console's cookie into a principal. A warm credential costs no query. */
export function createGate(base: Base, environmentOf: EnvironmentLookup): Gate {
  const { db, caches } = base;
  const keyCache = caches.create<KeyRow>();
  const sessionCache = caches.create<typeof sessions.$inferSelect>();

  async function authenticate(request: Request): Promise<Principal> {
    const header = request.headers.get("authorization");
    if (header === null) return fromSession(request);
    const credential = /^bearer +(.+)$/i.exec(header)?.[1];
    if (credential === undefined) throw refused("The Authorization header must be `Bearer <key or token>`.");
    const hash = sha256Hex(credential);
    if (secretsEqual(hash, base.operatorKeyHash)) return { kind: "operator" };
    if (isKey(credential)) return holderOf(idOfKey(credential), hash);
    if (credential.split(".").length !== 3) throw unknownKey();
    const { keyId, expiresAt, grant } = await verifyToken(base.vault, credential);
    return { kind: "token", scope: (await holderOf(keyId)).scope, keyId, expiresAt, ...grant };
  }

  async function fromSession(request: Request): Promise<Principal> {
    const cookie = sessionOf(base, request);
    if (cookie === undefined) throw refused("Send a key or a token in the header `Authorization: Bearer <key>`.");
    const hash = sha256Hex(cookie);
    const session = await sessionCache.get(hash, () => db.select().from(sessions).where(eq(sessions.hash, hash)).get());
    if (!session || session.expiresAt <= Date.now()) throw refused("The session has ended. Sign in again.");
    return session.keyId === operatorKeyId(base) ? { kind: "operator" } : holderOf(session.keyId);
  }

  /** `hash` is left out when a signature or a session has already vouched for the id. */
  async function holderOf(keyId: string, hash?: string): Promise<KeyHolder> {
    const key = await keyCache.get(keyId, () => db.select().from(keys).where(eq(keys.id, keyId)).get());
    if (!key || (hash !== undefined && !secretsEqual(hash, key.hash))) throw unknownKey();
    const now = Date.now();
    if (key.revokedAt !== null) throw refused(`The key ${keyId} has been revoked. Use another.`);
    if (key.expiresAt !== null && key.expiresAt <= now) throw refused(`The key ${keyId} has expired. Use another.`);
    const scope = { tenant: key.tenant, environment: key.environment };
    const environment = await environmentOf(scope);
    if (!environment || environment.status === "deleting") throw unknownKey();
    active(scope, environment);
    if (now - (key.lastUsedAt ?? 0) >= LAST_USE_PRECISION_MS) {
      key.lastUsedAt = now;
      base.defer(db.update(keys).set({ lastUsedAt: now }).where(eq(keys.id, keyId)).execute());
    }
    return { kind: "key", scope, keyId, keyName: key.name, keyExpiresAt: key.expiresAt ?? undefined, role: key.role };
  }

  return { authenticate, holderOf, lease: (request) => openLease(caches, () => authenticate(request)) };
}

function refused(message: string): Refusal {
  return new Refusal("unauthorized", message);
}

function unknownKey(): Refusal {
  return refused("This server does not know the key. Check that it is whole, and that the URL is right.");
}
