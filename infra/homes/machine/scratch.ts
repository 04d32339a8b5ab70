import { createHash } from "node:crypto";
import { chmod, lstat, mkdir, mkdtemp, readdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Files that last as long as one start of the server. */
export interface Scratch {
  /** For sockets and workerd's configuration. Only the server's user may enter it. */
  private: string;
  /** The local runner's, which tenants' users must be able to pass through. */
  runner: string;
  remove(): Promise<void>;
}

/** A socket's path may have 103 bytes on macOS and 107 on Linux, and ours add about 50 to this. */
const MAX_BASE_BYTES = 50;

/** Call it with the data folder locked: it removes what a server that was killed left for the same folder. */
export async function createScratch(data: string): Promise<Scratch> {
  const base = Buffer.byteLength(tmpdir()) > MAX_BASE_BYTES ? "/tmp" : tmpdir();
  const prefix = `stepwell-${createHash("sha256").update(data).digest("hex").slice(0, 12)}-`;
  for (const name of await readdir(base).catch(() => [])) {
    if (name.startsWith(prefix) && (await lstat(join(base, name))).uid === process.getuid?.()) {
      await remove(join(base, name));
    }
  }
  const root = await mkdtemp(join(base, prefix));
  await chmod(root, 0o711);
  await mkdir(join(root, "private"), { mode: 0o700 });
  return { private: join(root, "private"), runner: join(root, "runner"), remove: () => remove(root) };
}

function remove(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true, maxRetries: 3 });
}
