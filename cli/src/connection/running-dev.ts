import { existsSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import * as z from "zod";
import { readPrivate, writePrivate } from "./private-file.ts";
import { type ServerAccess, serverAccess } from "./profiles.ts";

const FILE = join(".stepwell", "dev.json");
const announcement = serverAccess.extend({ pid: z.number().int().positive() });

/** Lets commands in this folder, and below it, find this process. */
export function announceDev(dev: ServerAccess): void {
  const path = resolve(FILE);
  writePrivate(path, { ...dev, pid: process.pid });
  writeFileSync(join(dirname(path), ".gitignore"), "*\n");
  process.once("exit", () => {
    if (readPrivate(path, announcement)?.pid === process.pid) rmSync(path, { force: true });
  });
}

export function findDev(folder: string = process.cwd()): ServerAccess | undefined {
  const path = join(folder, FILE);
  // Only a file of our own user counts. Anybody can write to a folder such as /tmp, and could redirect our deploys.
  const isOurs = existsSync(path) && statSync(path).uid === (process.getuid?.() ?? 0);
  const found = isOurs ? readPrivate(path, announcement) : undefined;
  if (found && isAlive(found.pid)) return found;
  return dirname(folder) === folder ? undefined : findDev(dirname(folder));
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
