import { hmac } from "@noble/hashes/hmac";
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";

// Web Crypto is asynchronous, which neither an actor's decision nor `ctx.random()` can be.

export function sha256Hex(data: string | Uint8Array): string {
  return bytesToHex(sha256(data));
}

export const EMPTY_SHA256 = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855";

/** Past this size the native hash is quicker, for all that it must be awaited. */
const NATIVE_HASH_BYTES = 4096;

export async function digestOf(body: Uint8Array<ArrayBuffer>): Promise<string> {
  if (body.length < NATIVE_HASH_BYTES) return sha256Hex(body);
  return bytesToHex(new Uint8Array(await crypto.subtle.digest("SHA-256", body)));
}

export function hmacHex(secret: string, message: string | Uint8Array): string {
  return bytesToHex(hmac(sha256, secret, message));
}

/** 128 bits, in hex, that depend on every part and on where one ends and the next begins. */
export function derive(...parts: Array<string | number>): string {
  return sha256Hex(JSON.stringify(parts)).slice(0, 32);
}

export function randomHex(bytes = 16): string {
  return bytesToHex(crypto.getRandomValues(new Uint8Array(bytes)));
}

/** Takes the same time wherever two texts of one length differ. */
export function secretsEqual(a: string, b: string): boolean {
  let difference = a.length ^ b.length;
  for (let i = 0; i < a.length; i++) difference |= a.charCodeAt(i) ^ b.charCodeAt(i);
  return difference === 0;
}
