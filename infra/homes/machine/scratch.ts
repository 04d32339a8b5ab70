import { createHash } from "node:crypto";
import { chmod, lstat, mkdir, mkdtemp, readdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Files that last as long as one start of the server. */
export interface Scratch {
  /** For sockets and workerd's configuration. Only the server's user may enter it. */
  private: string;
  /** The local runner's folder, which tenants' Unix users must be able to pass through. */
  runner: string;
  remove(): Promise<void>;
}

/** A socket's path may have 103 bytes on macOS and 107 on Linux, and our paths add about 50 to the base folder's. */
const MAX_BASE_BYTES = 50;

/** Also removes the scratch files that a killed server left for this data folder, so lock the folder first. */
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
