import { Refusal, secretsEqual, sha256Hex } from "@stepwell/sdk/wire";
import { eq } from "drizzle-orm";
import { verifyAccessToken } from "../access-tokens/jwt.ts";
import type { Dependencies } from "../dependencies.ts";
import { idOfKey, isKey, type KeyRow } from "../keys/keys.ts";
import { keys } from "../keys/tables.ts";
import { operatorKeyId, sessionOf } from "../sessions/cookie.ts";
import { findSession, type Session } from "../sessions/sessions.ts";
import { assertActive, type EnvironmentLookup } from "../tenants/environments.ts";
import { type CredentialCheck, startCredentialCheck } from "./credential-check.ts";
import type { KeyPrincipal, Principal } from "./principal.ts";

const LAST_USE_PRECISION_MS = 60_000;

export interface Authenticator {
  /** Rejects with `unauthorized` or `suspended`. */
  authenticate(request: Request): Promise<Principal>;
  watchCredential(request: Request): CredentialCheck;
  /** The principal of a key whose id a signature has vouched for. Rejects as `authenticate` does. */
  principalOfKey(keyId: string): Promise<KeyPrincipal>;
}

/** Turns a key, an access token or the console's cookie into a principal. A cached credential costs no query. */
export function createAuthenticator(deps: Dependencies, environmentOf: EnvironmentLookup): Authenticator {
  const { db, caches } = deps;
  const keyCache = caches.create<KeyRow>(({ tenant }) => tenant);
  const sessionCache = caches.create<Session>(({ tenant }) => tenant ?? undefined);

  async function authenticate(request: Request): Promise<Principal> {
    const header = request.headers.get("authorization");
    if (header === null) return fromSession(request);
    const credential = /^bearer +(.+)$/i.exec(header)?.[1];
    if (credential === undefined) throw unauthorized("The Authorization header must be `Bearer <key or token>`.");
    const hash = sha256Hex(credential);
    if (secretsEqual(hash, deps.operatorKeyHash)) return { kind: "operator" };
    if (isKey(credential)) return principalOfKey(idOfKey(credential), hash);
    if (credential.split(".").length !== 3) throw unknownKey();
    const { keyId, expiresAt, grant } = await verifyAccessToken(deps.vault, credential);
    return { kind: "token", scope: (await principalOfKey(keyId)).scope, keyId, expiresAt, ...grant };
  }

  async function fromSession(request: Request): Promise<Principal> {
    const cookie = sessionOf(deps, request);
    if (cookie === undefined) throw unauthorized("Send a key or a token in the header `Authorization: Bearer <key>`.");
    const hash = sha256Hex(cookie);
    const session = await sessionCache.get(hash, () => findSession(db, hash));
    if (!session || session.expiresAt <= Date.now()) throw unauthorized("The session has ended. Sign in again.");
    return session.keyId === operatorKeyId(deps) ? { kind: "operator" } : principalOfKey(session.keyId);
  }

  /** `hash` is left out when a signature or a session has already vouched for the id. */
  async function principalOfKey(keyId: string, hash?: string): Promise<KeyPrincipal> {
    const key = await keyCache.get(keyId, () => db.select().from(keys).where(eq(keys.id, keyId)).get());
    if (!key || (hash !== undefined && !secretsEqual(hash, key.hash))) throw unknownKey();
    const now = Date.now();
    if (key.revokedAt !== null) throw unauthorized(`The key ${keyId} has been revoked. Use another.`);
    if (key.expiresAt !== null && key.expiresAt <= now)
      throw unauthorized(`The key ${keyId} has expired. Use another.`);
    const scope = { tenant: key.tenant, environment: key.environment };
    const environment = await environmentOf(scope);
    if (!environment || environment.status === "deleting") throw unknownKey();
    assertActive(scope, environment);
    if (now - (key.lastUsedAt ?? 0) >= LAST_USE_PRECISION_MS) {
      key.lastUsedAt = now;
      deps.defer(db.update(keys).set({ lastUsedAt: now }).where(eq(keys.id, keyId)).execute());
    }
    return { kind: "key", scope, keyId, keyName: key.name, keyExpiresAt: key.expiresAt ?? undefined, role: key.role };
  }

  return {
    authenticate,
    principalOfKey,
    watchCredential: (request) => startCredentialCheck(caches, () => authenticate(request)),
  };
}

function unauthorized(message: string): Refusal {
  return new Refusal("unauthorized", message);
}

function unknownKey(): Refusal {
  return unauthorized("This server does not know the key. Check that it is whole, and that the URL is right.");
}
