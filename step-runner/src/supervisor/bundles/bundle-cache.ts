import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { limits } from "@stepwell/sdk/values";
import type { BundleRef, Workload } from "@stepwell/sdk/wire";
import { messageOf } from "@stepwell/sdk/wire";
import type { Log } from "../log.ts";
import { type BundleSource, sha256Of } from "./bundle-source.ts";
import type { AllowedOrigins } from "./origins.ts";

export interface BundleCacheOptions {
  folder: string;
  origins: AllowedOrigins;
  maxBytes: number;
  log: Log;
}

/** Downloaded bundles, by hash. Each is checked whenever it is read, so a damaged file is only a miss. */
export class BundleCache implements BundleSource {
  readonly #options: BundleCacheOptions;
  /** The size of each file, least recently used first. */
  readonly #sizes = new Map<string, number>();
  readonly #loading = new Map<string, Promise<Uint8Array>>();

  constructor(options: BundleCacheOptions) {
    this.#options = options;
  }

  async load({ bundle }: Workload): Promise<Uint8Array> {
    try {
      if (!bundle) throw new Error("The request names none, and the runner has no WORKFLOW_BUNDLE.");
      if (!/^[0-9a-f]{64}$/.test(bundle.hash)) throw new Error("Its hash is not a SHA-256 in hex.");
      this.#options.origins.check(bundle.url);
      const { hash } = bundle;
      const loading = this.#loading.get(hash) ?? this.#obtain(bundle).finally(() => this.#loading.delete(hash));
      this.#loading.set(hash, loading);
      return await loading;
    } catch (error) {
      throw new Error(`The runner could not load the bundle. ${messageOf(error)}`);
    }
  }

  async #obtain({ url, hash }: BundleRef): Promise<Uint8Array> {
    const { origins, log } = this.#options;
    if (this.#sizes.delete(hash)) {
      const cached = await readFile(this.#pathOf(hash)).catch(() => undefined);
      if (cached && sha256Of(cached) === hash) {
        this.#sizes.set(hash, cached.length);
        return cached;
      }
      log("warn", "a cached bundle is damaged, and is fetched again", { hash });
    }
    const bytes = await origins.download(url, limits.bundleBytes);
    const actual = sha256Of(bytes);
    if (actual !== hash) throw new Error(`Its SHA-256 is ${actual}, and should be ${hash}.`);
    await this.#store(hash, bytes).catch((error: unknown) => {
      log("warn", "a bundle could not be cached", { hash, error: messageOf(error) });
    });
    return bytes;
  }

  async #store(hash: string, bytes: Uint8Array): Promise<void> {
    await mkdir(this.#options.folder, { recursive: true, mode: 0o700 });
    await writeFile(this.#pathOf(hash), bytes, { mode: 0o600 });
    this.#sizes.set(hash, bytes.length);
    let total = [...this.#sizes.values()].reduce((sum, size) => sum + size, 0);
    const evicted: string[] = [];
    for (const [oldest, size] of this.#sizes) {
      if (total <= this.#options.maxBytes) break;
      total -= size;
      this.#sizes.delete(oldest);
      evicted.push(oldest);
    }
    await Promise.all(evicted.map((oldest) => rm(this.#pathOf(oldest), { force: true })));
  }

  #pathOf(hash: string): string {
    return join(this.#options.folder, `${hash}.mjs`);
  }
}
