import { eq } from "drizzle-orm";
import type { Database } from "../database/database.ts";
import { keys } from "../keys/tables.ts";
import { sessions } from "./tables.ts";

export interface Session {
  keyId: string;
  expiresAt: number;
  /** `null` for the operator's. */
  tenant: string | null;
}

export function findSession(db: Database, hash: string): Promise<Session | undefined> {
  return db
    .select({ keyId: sessions.keyId, expiresAt: sessions.expiresAt, tenant: keys.tenant })
    .from(sessions)
    .leftJoin(keys, eq(keys.id, sessions.keyId))
    .where(eq(sessions.hash, hash))
    .get();
}
