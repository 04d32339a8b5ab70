import { homedir } from "node:os";
import { join } from "node:path";
import * as z from "zod";
import { readPrivate, writePrivate } from "./private-file.ts";

export const access = z.object({
  url: z.string(),
  key: z.string().optional(),
  signingSecret: z.string().optional(),
  operatorKey: z.string().optional(),
});
/** A server, and what is known that opens it. */
export type Access = z.infer<typeof access>;

const logins = z.object({ current: z.string().optional(), profiles: z.array(access.extend({ name: z.string() })) });
export type Logins = z.infer<typeof logins>;

/** Names the `stepwell dev` of this folder, so no login can have it. */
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
