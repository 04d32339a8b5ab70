import { bytesToHex } from "@noble/hashes/utils";
import { secretsEqual, sha256Hex } from "./digest.ts";
import { Refusal } from "./refusal.ts";
import { SIGNATURE_SKEW_MS, type SignatureHeaders, signatureOf } from "./signature.ts";

export const EMPTY_SHA256 = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855";

/** Past this size the native hash is quicker, for all that it must be awaited. */
const NATIVE_HASH_BYTES = 4096;

export async function digestOf(body: Uint8Array<ArrayBuffer>): Promise<string> {
  if (body.length < NATIVE_HASH_BYTES) return sha256Hex(body);
  return bytesToHex(new Uint8Array(await crypto.subtle.digest("SHA-256", body)));
}

/** The signature of a reply. It covers the request's time and nonce, so it fits that request and no other. */
export function replySignature(secret: string, path: string, request: SignatureHeaders, bodySha256: string): string {
  const { "stepwell-timestamp": timestamp, "stepwell-nonce": nonce } = request;
  return signatureOf(secret, { method: "REPLY", path, timestamp, nonce, bodySha256 });
}

/** Checks the signatures of requests to a runner, and remembers their nonces for as long as they could pass. */
export class SignatureGuard {
  readonly #secret: string;
  /** Each nonce and when its request goes stale, oldest first. */
  readonly #used = new Map<string, number>();

  constructor(secret: string) {
    this.#secret = secret;
  }

  /** What can be checked before the body is read. Throws a `Refusal`. */
  read(header: (name: string) => string | null | undefined): SignatureHeaders {
    const timestamp = header("stepwell-timestamp");
    const nonce = header("stepwell-nonce");
    const signature = header("stepwell-signature");
    if (!timestamp || !nonce || !signature || nonce.length > 256) {
      throw unauthorized("Sign the request: send stepwell-timestamp, stepwell-nonce and stepwell-signature.");
    }
    const headers = { "stepwell-timestamp": timestamp, "stepwell-nonce": nonce, "stepwell-signature": signature };
    requireFresh(headers);
    return headers;
  }

  /** Throws a `Refusal` unless the request is signed with the secret and has not been seen before. */
  verify(headers: SignatureHeaders, request: { method: string; path: string; bodySha256: string }): void {
    const { "stepwell-timestamp": timestamp, "stepwell-nonce": nonce } = headers;
    // Again, because a slow body could outlast the memory of its nonce.
    requireFresh(headers);
    if (!secretsEqual(signatureOf(this.#secret, { ...request, timestamp, nonce }), headers["stepwell-signature"])) {
      throw unauthorized("The signature is wrong. Give the runner and its fleet the same secret.");
    }
    if (this.#used.has(nonce)) throw unauthorized("This nonce has been used. Sign each request afresh.");
    const now = Date.now();
    for (const [old, staleAt] of this.#used) {
      if (staleAt >= now) break;
      this.#used.delete(old);
    }
    this.#used.set(nonce, Number(timestamp) + SIGNATURE_SKEW_MS);
  }

  signReply(path: string, request: SignatureHeaders, bodySha256: string): string {
    return replySignature(this.#secret, path, request, bodySha256);
  }
}

function requireFresh(headers: SignatureHeaders): void {
  if (!(Math.abs(Date.now() - Number(headers["stepwell-timestamp"])) <= SIGNATURE_SKEW_MS)) {
    throw unauthorized("The request's time is more than five minutes from the runner's. Set both clocks.");
  }
}

function unauthorized(message: string): Refusal {
  return new Refusal("unauthorized", message);
}
