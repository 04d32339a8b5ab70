import { homedir } from "node:os";
import { join } from "node:path";
import * as z from "zod";
import { readPrivate, writePrivate } from "./private-file.ts";

export const serverAccess = z.object({
  url: z.string(),
  key: z.string().optional(),
  signingSecret: z.string().optional(),
  operatorKey: z.string().optional(),
});
/** A server's URL, and the credentials that are known for it. */
export type ServerAccess = z.infer<typeof serverAccess>;

const logins = z.object({
  current: z.string().optional(),
  profiles: z.array(serverAccess.extend({ name: z.string() })),
});
export type Logins = z.infer<typeof logins>;

/** The profile name of this folder's `stepwell dev`. No saved login may use it. */
export const DEV_PROFILE = "dev";

export function loginsPath(): string {
  return join(process.env.XDG_CONFIG_HOME || join(homedir(), ".config"), "stepwell", "logins.json");
}

export function readLogins(): Logins {
  return readPrivate(loginsPath(), logins) ?? { profiles: [] };
}

export function writeLogins(value: Logins): void {
  writePrivate(loginsPath(), value);
}
