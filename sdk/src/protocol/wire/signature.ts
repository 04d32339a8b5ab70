import { hmacHex, randomHex } from "./digest.ts";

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
