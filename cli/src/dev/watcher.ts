import { type FSWatcher, watch } from "node:fs";
import { dirname, join } from "node:path";
import { codeOf } from "../errors.ts";

/** Editors save in several writes. */
const SETTLE_MS = 25;

/** Names of files and folders whose creation may fix a broken build. */
const MAY_BE_MISSING = /^[^.]+$|\.([cm]?[jt]sx?|json|wasm)$/;

/** Watches folders, not files: an editor that saves by renaming would end a file's watch. */
export class Watcher {
  /** Whether the last build failed. While it has, new source files count as changes too. */
  broken = false;
  readonly #files = new Set<string>();
  readonly #folders = new Map<string, FSWatcher>();
  readonly #onChange: () => void;
  #timer: NodeJS.Timeout | undefined;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** The file need not exist. A folder stands for all that is in it. */
  add(path: string, folder: string = dirname(path)): void {
    this.#files.add(path);
    if (this.#folders.has(folder)) return;
    try {
      const watcher = watch(folder, (_, name) => this.#notice(folder, name ?? ""));
      watcher.on("error", () => this.#forget(folder));
      this.#folders.set(folder, watcher);
    } catch (error) {
      // The next build reports a folder that is gone.
      if (codeOf(error) !== "ENOENT") throw error;
    }
  }

  close(): void {
    clearTimeout(this.#timer);
    for (const folder of this.#folders.keys()) this.#forget(folder);
  }

  #notice(folder: string, name: string): void {
    const path = join(folder, name);
    // A folder that was removed and made again, as by a change of branch, needs a new watch.
    const replaced = this.#folders.has(path) || folder.endsWith(`/${name}`);
    if (replaced) this.#forget(this.#folders.has(path) ? path : folder);
    if (replaced || this.#files.has(path) || this.#files.has(folder) || (this.broken && MAY_BE_MISSING.test(name))) {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(this.#onChange, SETTLE_MS);
    }
  }

  #forget(folder: string): void {
    this.#folders.get(folder)?.close();
    this.#folders.delete(folder);
  }
}
