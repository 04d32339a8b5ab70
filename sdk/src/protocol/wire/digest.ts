import { hmac } from "@noble/hashes/hmac";
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";

// These hash in JavaScript: Web Crypto is asynchronous, and an actor's decision and `ctx.random()` cannot await.

export function sha256Hex(data: string | Uint8Array): string {
  return bytesToHex(sha256(data));
}

export const EMPTY_SHA256 = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855";

/** From this size on, Web Crypto is faster despite the await. */
const NATIVE_HASH_BYTES = 4096;

/** The SHA-256 of a body, in hex. */
export async function digestOf(body: Uint8Array<ArrayBuffer>): Promise<string> {
  if (body.length < NATIVE_HASH_BYTES) return sha256Hex(body);
  return bytesToHex(new Uint8Array(await crypto.subtle.digest("SHA-256", body)));
}

export function hmacHex(secret: string, message: string | Uint8Array): string {
  return bytesToHex(hmac(sha256, secret, message));
}

/** A 128-bit id, in hex, hashed from `parts`. `("ab", "c")` and `("a", "bc")` give different ids. */
export function derive(...parts: Array<string | number>): string {
  return sha256Hex(JSON.stringify(parts)).slice(0, 32);
}

export function randomHex(bytes = 16): string {
  return bytesToHex(crypto.getRandomValues(new Uint8Array(bytes)));
}

/** Compares in constant time, so that timing does not reveal where two secrets differ. */
export function secretsEqual(a: string, b: string): boolean {
  let difference = a.length ^ b.length;
  for (let i = 0; i < a.length; i++) difference |= a.charCodeAt(i) ^ b.charCodeAt(i);
  return difference === 0;
}
