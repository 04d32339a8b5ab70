import type { ApiKey, Role } from "@stepwell/sdk/api";
import { randomHex, type Scope, sha256Hex } from "@stepwell/sdk/wire";
import type { keys } from "./tables.ts";

export type KeyRow = typeof keys.$inferSelect;

/** `sw_<id>_<secret>`, made from 256 bits in hex. The id finds the row, and may be shown. */
export function newKey(bits: string = randomHex(32)): string {
  return `sw_${bits.slice(0, 16)}_${bits.slice(16)}`;
}

export function isKey(text: string): boolean {
  return /^sw_[0-9a-f]{16}_[0-9a-f]{48}$/.test(text);
}

export function idOfKey(key: string): string {
  return key.slice(3, 19);
}

export function keyRow(scope: Scope, key: string, grant: { name: string; role: Role; ttl?: number }): KeyRow {
  const createdAt = Date.now();
  return {
    id: idOfKey(key),
    ...scope,
    name: grant.name,
    role: grant.role,
    hash: sha256Hex(key),
    createdAt,
    expiresAt: grant.ttl === undefined ? null : createdAt + grant.ttl,
    lastUsedAt: null,
    revokedAt: null,
  };
}

export function describeKey({ id, name, role, createdAt, expiresAt, lastUsedAt, revokedAt }: KeyRow): ApiKey {
  return { id, name, role, createdAt, expiresAt, lastUsedAt, revokedAt };
}
