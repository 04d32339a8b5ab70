import { limits, overLimit } from "@stepwell/sdk/values";
import {
  digestOf,
  Refusal,
  randomHex,
  type Scope,
  SIGNATURE_SKEW_MS,
  secretsEqual,
  signatureOf,
} from "@stepwell/sdk/wire";
import { inScope, scopePath } from "../database/scope.ts";
import type { Dependencies } from "../dependencies.ts";
import { readBytes } from "../http/body.ts";
import { environments } from "../tenants/tables.ts";
import { nextTurn, paceFor, SMALL_BYTES } from "../turns/turns.ts";
import { nonces } from "./tables.ts";

export function newSigningSecret(): string {
  return `swsec_${randomHex(32)}`;
}

function encryptionContext(scope: Scope): string {
  return `signing secret of ${scopePath(scope)}`;
}

export function sealSigningSecret({ vault }: Dependencies, scope: Scope, secret: string): Promise<string> {
  return vault.seal(secret, encryptionContext(scope));
}

/** The environment's signing secret, then the previous one while it is still good. */
export async function readSigningSecrets({ db, vault }: Dependencies, scope: Scope): Promise<string[]> {
  const row = await db.select().from(environments).where(inScope(environments, scope)).get();
  if (!row) return [];
  const previous = row.previousSecret !== null && (row.previousExpiresAt ?? 0) > Date.now() ? [row.previousSecret] : [];
  return Promise.all([row.signingSecret, ...previous].map((sealed) => vault.open(sealed, encryptionContext(scope))));
}

export interface SignedBody {
  bytes: Uint8Array<ArrayBuffer>;
  sha256: string;
  /** The request was signed with the secret that a rotation has replaced. */
  byPreviousSecret: boolean;
}

/** Reads the body of a request that is fresh, correctly signed and not a repeat, and spends its nonce. */
export async function readSigned(
  deps: Dependencies,
  scope: Scope,
  request: Request,
  limit: { bytes: number; what: string },
): Promise<SignedBody> {
  const { timestamp, nonce, signature } = signatureIn(request.headers);
  const bytes = await readBytes(request, limit.bytes, limit.what);
  // Joining the body's chunks copied it, and Web Crypto copies it again before it leaves the thread.
  if (bytes.length > SMALL_BYTES) await nextTurn();
  const sha256 = await paceFor(deps.turns, scope.tenant, bytes.length)(() => digestOf(bytes));
  const { pathname, search } = new URL(request.url);
  const parts = { method: request.method, path: pathname + search, timestamp, nonce, bodySha256: sha256 };
  const secrets = await readSigningSecrets(deps, scope);
  const signer = secrets.findIndex((secret) => secretsEqual(signatureOf(secret, parts), signature));
  if (signer < 0) {
    throw invalidSignature(
      "The signature does not match: the request changed on its way, or the signing secret is not this environment's.",
    );
  }
  // Nonces are kept well past the allowed clock skew, because a replayed upload may be slow to arrive.
  const expiresAt = Number(timestamp) + 12 * SIGNATURE_SKEW_MS;
  const spent = await deps.db
    .insert(nonces)
    .values({ ...scope, nonce, expiresAt })
    .onConflictDoNothing()
    .returning();
  if (spent.length === 0) throw invalidSignature("This nonce has been used. Sign each request anew, a retry too.");
  if (expiresAt <= Date.now())
    throw invalidSignature("The request took too long to arrive. Sign it anew, and send it again.");
  return { bytes, sha256, byPreviousSecret: signer > 0 };
}

function signatureIn(headers: Headers): { timestamp: string; nonce: string; signature: string } {
  const [timestamp, nonce, signature] = ["timestamp", "nonce", "signature"].map((name) =>
    headers.get(`stepwell-${name}`),
  );
  if (!timestamp || !nonce || !signature) {
    throw invalidSignature(
      "This request must be signed: send stepwell-timestamp, stepwell-nonce and stepwell-signature.",
    );
  }
  if (!/^\d{1,16}$/.test(timestamp))
    throw invalidSignature("stepwell-timestamp must be the time in epoch milliseconds.");
  if (nonce.length > limits.nameLength) {
    throw invalidSignature(overLimit("stepwell-nonce", nonce.length, limits.nameLength, "characters"));
  }
  const skewMs = Math.abs(Date.now() - Number(timestamp));
  if (skewMs > SIGNATURE_SKEW_MS) {
    const skew = overLimit(
      "The gap between stepwell-timestamp and the server's clock",
      skewMs,
      SIGNATURE_SKEW_MS,
      "ms",
    );
    throw invalidSignature(`${skew} Check this machine's clock, and that the timestamp is in milliseconds.`);
  }
  return { timestamp, nonce, signature: signature.toLowerCase() };
}

function invalidSignature(message: string): Refusal {
  return new Refusal("invalid_signature", message);
}
