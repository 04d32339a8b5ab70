import { hmac } from "@noble/hashes/hmac";
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";

// Web Crypto is asynchronous, which neither an actor's decision nor `ctx.random()` can be.

export function sha256Hex(data: string | Uint8Array): string {
  return bytesToHex(sha256(data));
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
