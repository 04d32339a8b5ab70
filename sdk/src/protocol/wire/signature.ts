import { hmacHex, randomHex, secretsEqual } from "./digest.ts";
import { Refusal } from "./refusal.ts";

/** How far a signed request's clock may be from the receiver's. A nonce must be remembered twice as long. */
export const SIGNATURE_SKEW_MS = 5 * 60_000;

export interface SignedParts {
  method: string;
  /** With its query. */
  path: string;
  /** Epoch milliseconds, as the header has them. */
  timestamp: string;
  nonce: string;
  /** In hex. */
  bodySha256: string;
}

/** The signature of a deploy, and of a request to a runner. */
export function signatureOf(secret: string, { method, path, timestamp, nonce, bodySha256 }: SignedParts): string {
  return hmacHex(secret, [method, path, timestamp, nonce, bodySha256].join("\n"));
}

export type SignatureHeaders = Record<"stepwell-timestamp" | "stepwell-nonce" | "stepwell-signature", string>;

export function signatureHeaders(
  secret: string,
  request: Pick<SignedParts, "method" | "path" | "bodySha256">,
  now: number = Date.now(),
): SignatureHeaders {
  const timestamp = String(now);
  const nonce = randomHex();
  return {
    "stepwell-timestamp": timestamp,
    "stepwell-nonce": nonce,
    "stepwell-signature": signatureOf(secret, { ...request, timestamp, nonce }),
  };
}

/** The signature of a reply. It covers the request's time and nonce, so it fits that request and no other. */
export function replySignature(secret: string, path: string, request: SignatureHeaders, bodySha256: string): string {
  const { "stepwell-timestamp": timestamp, "stepwell-nonce": nonce } = request;
  return signatureOf(secret, { method: "REPLY", path, timestamp, nonce, bodySha256 });
}

/** Checks the signatures of requests to a runner. Against replays, it keeps each nonce until its request is stale. */
export class SignatureGuard {
  readonly #secret: string;
  /** Each nonce and when its request goes stale, oldest first. */
  readonly #used = new Map<string, number>();

  constructor(secret: string) {
    this.#secret = secret;
  }

  /** Reads the signature headers and checks their age, before the body is read. Throws a `Refusal`. */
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
    // Checked again, because a nonce could be forgotten while a slow body is read.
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
