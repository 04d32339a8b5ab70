import { randomUUID } from "node:crypto";
import { mkdir, open, rename, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";

/** Writes a private file whole or not at all, and resolves once it would survive a power cut. */
export async function writeDurably(path: string, content: string | Uint8Array): Promise<void> {
  const firstMade = await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  const draft = `${path}.${randomUUID()}.tmp`;
  try {
    await writeFile(draft, content, { flag: "wx", mode: 0o600, flush: true });
    await rename(draft, path);
  } catch (cause) {
    await rm(draft, { force: true });
    throw cause;
  }
  const top = dirname(firstMade ?? path);
  for (let folder = dirname(path); folder.length >= top.length; folder = dirname(folder)) {
    await sync(folder);
    if (folder === top) break;
  }
}

/** Flushes a file, or a folder's list of names. */
export async function sync(path: string): Promise<void> {
  const handle = await open(path, "r");
  await handle.sync().finally(() => handle.close());
}

export function errorCode(cause: unknown): unknown {
  return cause instanceof Error && "code" in cause ? cause.code : undefined;
}

/** For `.catch`: a file that is not there gives `undefined`. */
export function ignoreMissing(cause: unknown): undefined {
  if (["ENOENT", "ENOTDIR", "EISDIR", "ENAMETOOLONG"].includes(String(errorCode(cause)))) return undefined;
  throw cause;
}
